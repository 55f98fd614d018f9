using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Sets the measured averages beside the published ones.</summary>
internal static class PaperReport
{
    /// <summary>Tables 2 to 4 of Curtis and Li (2022), averaged over the five problems with each count of active pieces.</summary>
    private static readonly Row[] Published =
    [
        new(125, PaperVariant.Exact, 954, 3978, 22207, 9.95e-4),
        new(125, PaperVariant.Inexact, 946, 3183, 26444, 9.96e-4),
        new(125, PaperVariant.Aggregated, 958, 2139, 18194, 9.95e-4),
        new(250, PaperVariant.Exact, 1065, 18352, 40348, 1.14e-3),
        new(250, PaperVariant.Inexact, 1012, 6776, 43375, 1.03e-3),
        new(250, PaperVariant.Aggregated, 942, 4000, 31065, 9.96e-4),
        new(375, PaperVariant.Exact, 2012, 65744, 69285, 1.90e-3),
        new(375, PaperVariant.Inexact, 1608, 31390, 72360, 1.65e-3),
        new(375, PaperVariant.Aggregated, 904, 8479, 48464, 1.02e-3),
    ];

    public static Report Of(PaperExperiment experiment, IReadOnlyList<PaperRun> runs)
    {
        Row[] measured = [.. runs.GroupBy(run => (run.Setting, run.Active, run.Variant)).Select(Average).OrderBy(row => IndexOf(row.Setting)).ThenBy(row => row.Active)];
        Row[] rows = experiment.Size == ScalableProblems.StandardDimension ? [.. Published, .. measured] : measured;
        int IndexOf(string setting) => experiment.Chosen.TakeWhile(chosen => chosen.Name != setting).Count();
        Row Exact(Row row) => rows.First(other => (other.Setting, other.Active, other.Variant) == (row.Setting, row.Active, PaperVariant.Exact));

        Table averages = Table.Of(
            $"Means over the solves of the random family, n = {experiment.Size}, {experiment.Pieces} pieces, to f <= 0.001 within {experiment.MaxEvaluations:N0} evaluations:",
            rows,
            new("Setting", row => row.Setting),
            new("Active", row => row.Active),
            new("Variant", row => row.Variant),
            new("Solves", row => row.Solves),
            new("Reached", row => row.Reached),
            new("Steps", row => row.Steps, "N0"),
            new("Null steps", row => row.NullSteps, "N0"),
            new("Gradients", row => row.Gradients, "N0"),
            new("Final f", row => row.Value, Table.Scientific),
            new("QP iterations", row => row.QpIterations, "N0"),
            new("Against exact", row => row.Variant == PaperVariant.Exact ? null : row.QpIterations / Exact(row).QpIterations - 1, Table.Change));
        return new([Savings(runs), Work(runs), averages], Records(runs));
    }

    /// <summary>The authors' program takes its null steps within an iteration, so these are what the paper counts as iterations.</summary>
    private static double Steps(SolveResult result) => result.Iterations - result.NullSteps;

    private static Table Savings(IReadOnlyList<PaperRun> runs)
    {
        Func<PaperRun, PaperRun> exact = ExactOf(runs);
        return Table.Of(
            "Totals against those of the exact variant, on the same problems and seeds, with 95% intervals over the runs:",
            runs.Where(run => run.Variant != PaperVariant.Exact).GroupBy(run => (run.Setting, run.Variant)),
            new("Setting", group => group.Key.Setting),
            new("Variant", group => group.Key.Variant),
            new("Problems", group => group.DistinctBy(run => (run.Active, run.Member)).Count()),
            new("Solves", group => group.Count()),
            new("Solves with fewer QP iterations", group => group.Count(run => run.Result.QpIterations < exact(run).Result.QpIterations)),
            new("QP iterations", group => Against(exact, group, run => run.Result.QpIterations), Table.Change),
            new("Pivots", group => Against(exact, group, run => run.Pivots), Table.Change),
            new("Steps", group => Against(exact, group, run => Steps(run.Result)), Table.Change),
            new("Gradients", group => Against(exact, group, run => run.Result.Evaluations), Table.Change),
            new("Solver time", group => Against(exact, group, run => run.Result.SolverTime.TotalSeconds), Table.Change));
    }

    private static Table Work(IReadOnlyList<PaperRun> runs)
    {
        Func<PaperRun, PaperRun> exact = ExactOf(runs);
        return Table.Of(
            $"Where the work goes: means of a solve, with 95% intervals over the runs. Solver time is {ThreadClock.Kind} outside the objective.",
            runs.GroupBy(run => run.Setting).SelectMany(setting => setting.GroupBy(run => (run.Setting, run.Active, run.Variant))),
            new("Setting", group => group.Key.Setting),
            new("Active", group => group.Key.Active),
            new("Variant", group => group.Key.Variant),
            new("Subproblems", group => Ratio(group, run => run.Counts.Subproblems, _ => 1), "N0"),
            new("Rounds of samples", group => Ratio(group, run => run.Counts.Rounds, _ => 1), "N0"),
            new("Pivots", group => Ratio(group, run => run.Pivots, _ => 1), "N0"),
            new("Stopped early", group => Ratio(group, run => run.Counts.StoppedEarly, run => run.Counts.Subproblems).Value, Table.Percent),
            new("Solver seconds", group => Ratio(group, run => run.Result.SolverTime.TotalSeconds, _ => 1), "F2"),
            new("QP iterations against exact", group => group.Key.Variant == PaperVariant.Exact ? null : Against(exact, group, run => run.Result.QpIterations), Table.Change));
    }

    private static Func<PaperRun, PaperRun> ExactOf(IReadOnlyList<PaperRun> runs)
    {
        var exact = runs.Where(run => run.Variant == PaperVariant.Exact).ToDictionary(run => (run.Setting, run.Active, run.Member, run.Run));
        return run => exact[(run.Setting, run.Active, run.Member, run.Run)];
    }

    private static Estimate Against(Func<PaperRun, PaperRun> exact, IEnumerable<PaperRun> solves, Func<PaperRun, double> cost) =>
        Ratio(solves, run => cost(run) - cost(exact(run)), run => cost(exact(run)));

    /// <summary>The problems are fixed and only the seed is drawn, so all solves of one seed make one observation.</summary>
    private static Estimate Ratio(IEnumerable<PaperRun> solves, Func<PaperRun, double> top, Func<PaperRun, double> bottom) =>
        Estimate.OfRatio([.. solves.GroupBy(run => run.Run).Select(seed => (seed.Sum(top), seed.Sum(bottom)))]);

    private static Table Records(IEnumerable<PaperRun> runs) => Table.Of(
        "",
        runs,
        new("setting", run => run.Setting),
        new("active", run => run.Active),
        new("problem_seed", run => run.Member),
        new("seed", run => run.Run),
        new("variant", run => run.Variant),
        new("status", run => run.Result.Status),
        new("value", run => run.Value),
        new("iterations", run => run.Result.Iterations),
        new("null_steps", run => run.Result.NullSteps),
        new("qp_iterations", run => run.Result.QpIterations),
        new("evaluations", run => run.Result.Evaluations),
        new("seconds", run => run.Result.Elapsed.TotalSeconds),
        new("subproblems", run => run.Counts.Subproblems),
        new("sample_rounds", run => run.Counts.Rounds),
        new("pivots", run => run.Pivots),
        new("stopped_early", run => run.Counts.StoppedEarly),
        new("solver_seconds", run => run.Result.SolverTime.TotalSeconds));

    private static Row Average(IGrouping<(string Setting, int Active, PaperVariant Variant), PaperRun> group)
    {
        double Mean(Func<SolveResult, double> figure) => group.Average(run => figure(run.Result));
        return new(group.Key.Active, group.Key.Variant, Mean(Steps), Mean(r => r.QpIterations), Mean(r => r.Evaluations), group.Average(run => run.Value))
        {
            Setting = group.Key.Setting,
            Solves = group.Count(),
            Reached = group.Count(run => run.Result.Status == SolveStatus.TargetReached),
            NullSteps = Mean(r => r.NullSteps),
        };
    }

    private sealed record Row(int Active, PaperVariant Variant, double Steps, double QpIterations, double Gradients, double Value)
    {
        public string Setting { get; init; } = "published";

        public int Solves { get; init; } = 50;

        public int? Reached { get; init; }

        public double? NullSteps { get; init; }
    }
}
