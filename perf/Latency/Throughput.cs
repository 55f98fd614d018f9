using System.Diagnostics;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Calls a second, with one solver on each thread.</summary>
internal static class Throughput
{
    public static Table Measure(Session session) => Table.Of(
        "Cold minimax fits a second, with a solver on each thread:",
        session.Sizes.Select(n => Run(session, n)),
        new("Case", row => $"n = {row.Size}"),
        new("1 thread", row => row.Alone),
        new("2 threads", row => row.Paired),
        new("Ratio", row => row.Paired / row.Alone, "F2"));

    private static (int Size, double Alone, double Paired) Run(Session session, int n)
    {
        session.Progress.WriteLine($"throughput: n = {n}");
        Problem[] steps = Service.MinimaxSteps(n);
        double Total(int threads) => Task.WhenAll(Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
            () => Rate(session, steps), session.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default))).GetAwaiter().GetResult().Sum();

        Total(1);
        return (n, Total(1), Total(2));
    }

    private static double Rate(Session session, Problem[] steps)
    {
        using Service service = new(steps, isWarm: false);
        TimeSpan period = TimeSpan.FromSeconds(session.IsQuick ? 0.02 : 1);
        long start = Stopwatch.GetTimestamp(), calls = 0;
        for (; Stopwatch.GetElapsedTime(start) < period; calls++)
            service.Answer(session.Cancellation);
        return calls / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
