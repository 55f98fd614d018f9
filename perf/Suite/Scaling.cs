using System.Diagnostics;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>How evaluations, time and memory grow with the number of variables.</summary>
internal static class Scaling
{
    private const double Megabyte = 1e6;
    private const long WarmUpEvaluations = 100;

    // The columns that the table and the CSV share.
    private static readonly Column<Row> ProblemName = new("Problem", row => row.Problem.Name);
    private static readonly Column<Row> UnitTime = new("ns per evaluation and variable", row => row.Result.Elapsed.TotalNanoseconds / row.Result.Evaluations / row.Problem.Dimension);
    private static readonly Column<Row> Touched = new("Touched MB", row => row.TouchedBytes / Megabyte);
    private static readonly Column<Row>[] Outcome =
    [
        new("Preset", row => row.Preset),
        new("n", row => row.Problem.Dimension),
        new("Status", row => row.Result.Status),
        new("Gap", row => row.Problem.Gap(row.Result.Value), Table.Scientific),
        new("Evaluations", row => row.Result.Evaluations),
        new("Seconds", row => row.Result.Elapsed.TotalSeconds),
    ];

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
        [ProblemName, .. Outcome, UnitTime, new("Workspace bytes per variable", row => row.WorkspaceBytes / row.Problem.Dimension), Touched]);

    private static Table Records(List<Row> rows) => Table.Of(
        "",
        rows,
        [
            .. Outcome,
            new("In the objective", row => row.Result.ObjectiveTime / row.Result.Elapsed, "0%"),
            new("ms per evaluation", row => row.Result.Elapsed.TotalMilliseconds / row.Result.Evaluations),
            UnitTime,
            new("Workspace MB", row => row.WorkspaceBytes / Megabyte),
            new("Process peak MB", row => row.PeakBytes / Megabyte),
            Touched,
            ProblemName,
        ]);

    /// <param name="TouchedBytes">How much the process's resident memory grew over the solve.</param>
    private sealed record Row(Problem Problem, string Preset, SolveResult Result, long WorkspaceBytes, long TouchedBytes, long PeakBytes);
}
