using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The first solves of a process, which pay for compilation. Each measurement is a child process.</summary>
internal static class FirstCall
{
    private const string ChildVerb = "fresh-process";
    private const string PreparedFlag = "--prepared", QuickFlag = "--quick";
    private const int Size = 10;
    private const int SteadySolves = 101;
    private static readonly int[] Reported = [1, 2, 10, 100, 1000];

    public static Table Measure(Session session)
    {
        session.Progress.WriteLine("first-call");
        string[] flags = session.IsQuick ? [QuickFlag] : [];

        // The two kinds take turns, so that both meet the same noise.
        (double[] Plain, double[] Prepared)[] pairs =
            [.. Enumerable.Range(0, session.Repeats(9)).Select(_ => (RunChild(flags, session.Cancellation), RunChild([.. flags, PreparedFlag], session.Cancellation)))];
        string[] names = ["Constructor", "Prepare", .. Reported.Select(call => $"Solve {call:N0}"), "Steady"];
        Sample Plain(int figure) => new(pairs.Select(pair => pair.Plain[figure]).Where(double.IsFinite));
        Sample Prepared(int figure) => new(pairs.Select(pair => pair.Prepared[figure]));
        return Table.Of(
            $"Fresh processes that repeat a cold minimax fit, n = {Size}: {pairs.Length} without Prepare, and {pairs.Length} that pass it that solve. Solves leave out the objective's time:",
            names.Index(),
            new("Call", row => row.Item),
            new("Median ms", row => Plain(row.Index).Median),
            new("Worst ms", row => Plain(row.Index).Max),
            new("Prepared, median ms", row => Prepared(row.Index).Median),
            new("Prepared, worst ms", row => Prepared(row.Index).Max));
    }

    public static Command CreateChildCommand()
    {
        Option<bool> prepared = new(PreparedFlag), quick = new(QuickFlag);
        return new Command(ChildVerb) { Hidden = true, Options = { prepared, quick } }.Runs((arguments, cancellation) =>
            arguments.InvocationConfiguration.Output.WriteLine(
                string.Join(' ', TimeThisProcess(arguments.GetValue(prepared), Timing.For(arguments.GetValue(quick)), cancellation))));
    }

    /// <returns>Milliseconds for each row of the table, and NaN for a call that is not made.</returns>
    private static double[] TimeThisProcess(bool isPrepared, Timing timing, CancellationToken cancellation)
    {
        Problem problem = ServiceProblems.Minimax(Size);
        long start = Stopwatch.GetTimestamp();
        using Solver solver = new(Size);
        double construction = Stopwatch.GetElapsedTime(start).TotalMilliseconds, preparation = double.NaN;
        double Solve() => Call.Make(solver, problem, problem.Start(), cancellation).Result.SolverTime.TotalMilliseconds;
        double[] Repeat(int count) => [.. Enumerable.Range(0, count).Select(_ => Solve())];
        if (isPrepared)
        {
            start = Stopwatch.GetTimestamp();
            solver.Prepare(() => Solve());
            preparation = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }

        double[] solves = Repeat(Reported[^1]);
        timing.WarmUp(() => Solve());
        double steady = new Sample(Repeat(SteadySolves)).Median ?? double.NaN;
        return [construction, preparation, .. Reported.Select(call => solves[call - 1]), steady];
    }

    private static double[] RunChild(string[] flags, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        using Process child = new() { StartInfo = new(host, [typeof(FirstCall).Assembly.Location, "latency", ChildVerb, .. flags]) { RedirectStandardOutput = true } };
        child.Start();
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        if (child.ExitCode != 0)
            throw new IOException($"The child process that measures the first call ended with code {child.ExitCode}.");
        return [.. output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
