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
    private const int Size = 10;
    private static readonly int[] Reported = [1, 2, 10, 100, 1000];

    public static Table Measure(Session session)
    {
        session.Progress.WriteLine("first-call");
        double[][] processes = [.. Enumerable.Range(0, session.Repeats(9)).Select(_ => RunChild(session.Cancellation))];
        string[] names = ["Constructor", .. Reported.Select(call => $"Solve {call:N0}")];
        Sample Across(int figure) => new(processes.Select(times => times[figure]));
        return Table.Of(
            $"The start of {processes.Length} fresh processes that repeat a cold minimax fit, n = {Size}. Solves leave out the objective's time:",
            names.Index(),
            new("Call", row => row.Item),
            new("Median ms", row => Across(row.Index).Median),
            new("Worst ms", row => Across(row.Index).Max));
    }

    public static Command CreateChildCommand() => new Command(ChildVerb) { Hidden = true }.Runs((arguments, cancellation) =>
    {
        Problem problem = ServiceProblems.Minimax(Size);
        long start = Stopwatch.GetTimestamp();
        using Solver solver = new(Size);
        TimeSpan construction = Stopwatch.GetElapsedTime(start);
        TimeSpan[] solves = [.. Enumerable.Range(0, Reported[^1]).Select(_ => Call.Make(solver, problem, problem.Start(), cancellation).Result.SolverTime)];
        IEnumerable<TimeSpan> times = Reported.Select(call => solves[call - 1]).Prepend(construction);
        arguments.InvocationConfiguration.Output.WriteLine(string.Join(' ', times.Select(time => time.TotalMilliseconds)));
    });

    private static double[] RunChild(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));
        using Process child = new() { StartInfo = new(host, [typeof(FirstCall).Assembly.Location, "latency", ChildVerb]) { RedirectStandardOutput = true } };
        child.Start();
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        if (child.ExitCode != 0)
            throw new IOException($"The child process that measures the first call ended with code {child.ExitCode}.");
        return [.. output.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
