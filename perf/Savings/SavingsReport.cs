namespace GradientSampling.Perf;

/// <summary>Sets the default method beside its variants.</summary>
internal static class SavingsReport
{
    private const double Megabyte = 1e6;

    public static Report Of(IReadOnlyList<SavingsRun> runs) => new([Savings(runs), Solves(runs)], Records(runs));

    private static Table Savings(IReadOnlyList<SavingsRun> runs)
    {
        var defaults = runs.Where(run => run.Variant == SavingsExperiment.Default).ToDictionary(run => run.Problem);

        // A count of zero is taken as 1, so that every ratio exists.
        double Change(IEnumerable<SavingsRun> others, Func<SavingsRun, long> cost) =>
            Math.Exp(others.Average(other => Math.Log(Math.Max(1.0, cost(defaults[other.Problem])) / Math.Max(1, cost(other))))) - 1;

        return Table.Of(
            "The default against each variant, as geometric means over the problems:",
            runs.Where(run => run.Variant != SavingsExperiment.Default).GroupBy(run => run.Variant),
            new("Against", others => others.Key),
            new("Problems", others => others.Count()),
            new("Both solve", others => others.Count(other => other.IsSolved && defaults[other.Problem].IsSolved)),
            new("QP iterations", others => Change(others, run => run.Result.QpIterations), Table.Change),
            new("Evaluations", others => Change(others, run => run.Result.Evaluations), Table.Change),
            new("Solver time", others => Change(others, run => run.Result.SolverTime.Ticks), Table.Change),
            new("Memory", others => Change(others, run => run.WorkspaceBytes), Table.Change));
    }

    private static Table Solves(IReadOnlyList<SavingsRun> runs) => Table.Of(
        "Each solve. The fits run until they end, and the random family to f <= 0.001:",
        runs,
        new("Problem", run => run.Problem.Name),
        new("Variant", run => run.Variant),
        new("Status", run => run.Result.Status),
        new("Gap", run => run.Problem.Gap(run.Result.Value), Table.Scientific),
        new("QP iterations", run => run.Result.QpIterations),
        new("Evaluations", run => run.Result.Evaluations),
        new("Solver ms", run => run.Result.SolverTime.TotalMilliseconds),
        new("Workspace MB", run => run.WorkspaceBytes / Megabyte));

    private static Table Records(IReadOnlyList<SavingsRun> runs) => Table.Of(
        "",
        runs,
        new("problem", run => run.Problem.Name),
        new("n", run => run.Problem.Dimension),
        new("variant", run => run.Variant),
        new("status", run => run.Result.Status),
        new("value", run => run.Result.Value),
        new("solved", run => run.IsSolved),
        new("qp_iterations", run => run.Result.QpIterations),
        new("evaluations", run => run.Result.Evaluations),
        new("solver_seconds", run => run.Result.SolverTime.TotalSeconds),
        new("workspace_bytes", run => run.WorkspaceBytes),
        new("planes", run => run.Planes));
}
