using System.Diagnostics;

namespace GradientSampling.Perf;

/// <summary>The distribution of the time of a call, and its allocation.</summary>
internal static class Percentiles
{
    public static Table Measure(Session session) => Table.Of(
        "Calls on a drifting minimax fit, each run to its own end. Cold starts from 0; warm from the last solution and curvature:",
        from n in session.Sizes from isWarm in (bool[])[false, true] select Run(session, n, isWarm),
        new("Case", row => row.Name),
        new("Calls", row => row.Calls.Length),
        new("Solved", row => row.Calls.Average(call => call.IsSolved ? 1 : 0), Table.Percent),
        new("Certified", row => row.Calls.Average(call => call.IsCertified ? 1 : 0), Table.Percent),
        new("Median evaluations", row => new Sample(row.Calls.Select(call => (double)call.Result.Evaluations)).Median, "N0"),
        new("Median µs in the solver", row => new Sample(row.Calls.Select(call => call.Result.SolverTime.TotalMicroseconds)).Median),
        new("Median µs", row => row.Times.Median),
        new("99% µs", row => row.Times.PerMille(990)),
        new("99.9% µs", row => row.Times.PerMille(999)),
        new("Worst µs", row => row.Times.Max),
        new("Bytes allocated", row => row.Calls.Sum(call => call.AllocatedBytes)));

    private static Row Run(Session session, int n, bool isWarm)
    {
        string name = $"n = {n}, {(isWarm ? "warm" : "cold")}";
        session.Progress.WriteLine($"percentiles: {name}");
        using Service service = new(Service.MinimaxSteps(n), isWarm);
        session.Timing.WarmUp(() => service.Answer(session.Cancellation));

        // A thousand calls are the fewest that have a 99.9th percentile.
        int count = session.Repeats(Math.Max(1000, 100_000 / n));
        Stopwatch clock = Stopwatch.StartNew();
        Call[] calls = [.. Enumerable.Range(0, count).TakeWhile(made => made == 0 || clock.Elapsed.TotalSeconds < session.CaseSeconds).Select(_ => service.Answer(session.Cancellation))];
        return new(name, calls, new(calls.Select(call => call.Time.TotalMicroseconds)));
    }

    private sealed record Row(string Name, Call[] Calls, Sample Times);
}
