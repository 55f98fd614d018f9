using System.Diagnostics;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>How evaluations, time and memory grow with the number of variables.</summary>
internal static class Scaling
{
    private const double Megabyte = 1e6;
    private const long WarmUpEvaluations = 100;

    /// <param name="problems">By rising size, since a process's peak memory never falls.</param>
    public static Report Measure(
        Problem[] problems, (string Name, SolverOptions Options)[] presets, Timing timing, TextWriter progress, CancellationToken cancellation)
    {
        foreach ((string name, SolverOptions options) in presets)
            timing.WarmUp(() => Solve(problems[0], name, options with { MaxEvaluations = WarmUpEvaluations }, cancellation));

        List<Row> rows = [];
        foreach (Problem problem in problems)
        {
            progress.WriteLine($"{problem.Name}, n = {problem.Dimension:N0}");
            rows.AddRange(presets.Select(preset => Solve(problem, preset.Name, preset.Options, cancellation)));
        }

        return new([Growth(rows)], Records(rows));
    }

    private static Row Solve(Problem problem, string preset, SolverOptions options, CancellationToken cancellation)
    {
        // The last workspace must not count towards this solve's peak.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long resident = Environment.WorkingSet;
        using Solver solver = problem.CreateSolver(options with { Target = problem.SolvedValue });
        SolveResult result = solver.Minimize(problem, problem.Start(), cancellation);
        cancellation.ThrowIfCancellationRequested();
        using var process = Process.GetCurrentProcess();
        return new(problem, preset, result, Solver.GetWorkspaceBytes(problem.Dimension, options), Environment.WorkingSet - resident, process.PeakWorkingSet64);
    }

    private static Table Growth(List<Row> rows) => Table.Of(
        "To a relative gap of 1e-4, or until the budget is spent. Growth is linear where the figures per variable do not rise:",
        rows.GroupBy(row => (row.Problem.Name, row.Preset)).SelectMany(sizes => sizes),
        new("Problem", row => row.Problem.Name),
        new("Preset", row => row.Preset),
        new("n", row => row.Problem.Dimension),
        new("Status", row => row.Result.Status),
        new("Gap", row => row.Gap, Table.Scientific),
        new("Evaluations", row => row.Result.Evaluations),
        new("Seconds", row => row.Result.Elapsed.TotalSeconds),
        new("ns per evaluation and variable", row => row.UnitNanoseconds),
        new("Workspace bytes per variable", row => row.WorkspaceBytes / row.Problem.Dimension),
        new("Touched MB", row => row.TouchedBytes / Megabyte));

    private static Table Records(List<Row> rows) => Table.Of(
        "",
        rows,
        new("Preset", row => row.Preset),
        new("n", row => row.Problem.Dimension),
        new("Status", row => row.Result.Status),
        new("Gap", row => row.Gap, Table.Scientific),
        new("Evaluations", row => row.Result.Evaluations),
        new("Seconds", row => row.Result.Elapsed.TotalSeconds),
        new("In the objective", row => row.Result.ObjectiveTime / row.Result.Elapsed, "0%"),
        new("ms per evaluation", row => row.Result.Elapsed.TotalMilliseconds / row.Result.Evaluations),
        new("ns per evaluation and variable", row => row.UnitNanoseconds),
        new("Workspace MB", row => row.WorkspaceBytes / Megabyte),
        new("Process peak MB", row => row.PeakBytes / Megabyte),
        new("Touched MB", row => row.TouchedBytes / Megabyte),
        new("Problem", row => row.Problem.Name));

    /// <param name="TouchedBytes">How much the process's resident memory grew over the solve.</param>
    private sealed record Row(Problem Problem, string Preset, SolveResult Result, long WorkspaceBytes, long TouchedBytes, long PeakBytes)
    {
        public double Gap => Problem.Gap(Result.Value);

        public double UnitNanoseconds => Result.Elapsed.TotalNanoseconds / Result.Evaluations / Problem.Dimension;
    }
}
