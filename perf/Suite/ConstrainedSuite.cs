using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Runs constrained problems with their rows stated, and beside that under a <see cref="PenaltyLoop"/>.</summary>
internal static class ConstrainedSuite
{
    private const string Rival = "penalty loop";

    public static Report Measure(
        ConstrainedProblem[] problems, (string Name, SolverOptions Options)[] presets, bool withGradient, TextWriter progress, CancellationToken cancellation)
    {
        List<Attempt[]> rows = [];
        foreach (ConstrainedProblem problem in problems)
        {
            rows.Add(
            [
                .. presets.Select(preset => WithRows(problem, preset.Name, preset.Options, withGradient, cancellation)),
                WithPenalty(problem, presets[0].Options, withGradient, cancellation),
            ]);
            cancellation.ThrowIfCancellationRequested();
            IEnumerable<string> brief = rows[^1].Select(attempt => $"{attempt.Solver} {attempt.Status} after {attempt.Trace.Calls} calls");
            progress.WriteLine($"{rows.Count}/{problems.Length} {problem.Name}: {string.Join("; ", brief)}");
        }

        return new([Summary(rows), Details(rows)], Records(rows.SelectMany(row => row)));
    }

    private static Attempt WithRows(ConstrainedProblem problem, string name, SolverOptions options, bool withGradient, CancellationToken cancellation)
    {
        ConstrainedTrace trace = new(problem);
        using Solver solver = problem.CreateSolver(options);
        solver.SetNonlinearConstraints(trace.EvaluateRows, problem.Nonlinear.Lower, problem.Nonlinear.Upper, hasJacobian: withGradient);
        double[] x = problem.Start();
        SolveResult result = solver.Minimize(trace, x, withGradient, cancellation);
        return new(problem, name, result.Status, result.Success, problem.Judge(x), withGradient ? CertificateCheck.Holds(problem, solver, x, result) : null, trace);
    }

    private static Attempt WithPenalty(ConstrainedProblem problem, SolverOptions options, bool withGradient, CancellationToken cancellation)
    {
        ConstrainedTrace trace = new(problem);
        double[] x = problem.Start();
        (SolveStatus status, bool success) = new PenaltyLoop(problem, trace).Run(options, x, withGradient, cancellation);
        return new(problem, Rival, status, success, problem.Judge(x), null, trace);
    }

    private static Table Summary(List<Attempt[]> rows) => Table.Of(
        "Constrained problems. An infeasible one is solved by that status and the least violation; the ratio is a geometric mean, where both solve:",
        Enumerable.Range(0, rows[0].Length).Select(solver => rows.Select(row => (Own: row[solver], Rival: row[^1])).ToArray()),
        new("Solver", runs => runs[0].Own.Solver),
        new("Problems", runs => runs.Length),
        new("Solved", runs => runs.Count(run => run.Own.IsSolved)),
        new("With success", runs => runs.Count(run => run.Own.IsSolved && run.Own.Success)),
        new("False successes", runs => runs.Count(run => run.Own.IsFalseSuccess)),
        new("Certificates", runs => runs.Count(run => run.Own.CertificateHolds is not null)),
        new("That re-check", runs => runs.Count(run => run.Own.CertificateHolds == true)),
        new("Calls to solve, over the loop's", runs => GeometricMean(runs.Select(run => (double?)run.Own.CallsToSolve / run.Rival.CallsToSolve))),
        new("Calls off the linear rows", runs => runs.Sum(run => run.Own.Trace.CallsOffTheRows)));

    private static Table Details(List<Attempt[]> rows) => Table.Of(
        $"By problem. Unnamed columns are for the preset {rows[0][0].Solver}; a dash under \"to solve\" means not solved, or infeasible:",
        rows,
        new("Problem", row => row[0].Problem.Name),
        new("n", row => row[0].Problem.Dimension),
        new("Rows", row => row[0].Problem.Linear.Count + row[0].Problem.Nonlinear.Count),
        new("Status", row => row[0].CertificateHolds == false ? $"{row[0].Status}, fails its re-check" : row[0].Status),
        new("Gap", row => row[0].Assessment.Gap, Table.Scientific),
        new("Violation", row => row[0].Assessment.Violation, Table.Scientific),
        new("Calls to solve", row => row[0].CallsToSolve),
        new("Calls in all", row => row[0].Trace.Calls),
        new("Loop's status", row => row[^1].Status),
        new("Loop's calls to solve", row => row[^1].CallsToSolve));

    private static Table Records(IEnumerable<Attempt> all) => Table.Of(
        "",
        all,
        new("problem", attempt => attempt.Problem.Name),
        new("size", attempt => attempt.Problem.Dimension),
        new("feasible", attempt => attempt.Problem.IsFeasible),
        new("solver", attempt => attempt.Solver),
        new("status", attempt => attempt.Status),
        new("gap", attempt => attempt.Assessment.Gap),
        new("violation", attempt => attempt.Assessment.Violation),
        new("solved", attempt => attempt.IsSolved),
        new("success", attempt => attempt.Success),
        new("false_success", attempt => attempt.IsFalseSuccess),
        new("certificate_holds", attempt => attempt.CertificateHolds),
        new("evaluations", attempt => attempt.Trace.Calls),
        new("evaluations_to_solve", attempt => attempt.CallsToSolve),
        new("evaluations_off_linear_rows", attempt => attempt.Trace.CallsOffTheRows));

    private static double GeometricMean(IEnumerable<double?> ratios) => Math.Exp(ratios.OfType<double>().Select(ratio => Math.Log(ratio)).DefaultIfEmpty(double.NaN).Average());

    /// <summary>How one solver did on one problem. The assessment is on the point that it returned.</summary>
    private sealed record Attempt(
        ConstrainedProblem Problem, string Solver, SolveStatus Status, bool Success, Assessment Assessment, bool? CertificateHolds, ConstrainedTrace Trace)
    {
        public bool IsSolved => Assessment.IsSolved && (Problem.IsFeasible || Status == SolveStatus.Infeasible);

        public bool IsFalseSuccess => Success && !IsSolved;

        public long? CallsToSolve => IsSolved && Problem.IsFeasible ? Trace.CallsToSolve : null;
    }
}
