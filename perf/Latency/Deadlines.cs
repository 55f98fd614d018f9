using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>How long after its time limit a solve returns.</summary>
internal static class Deadlines
{
    private const int Size = ScalableProblems.StandardDimension;

    // The constrained set's own problems end before most of the limits.
    private const int ConstrainedSize = 400;

    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Allowance = TimeSpan.FromMilliseconds(1);

    public static Table Measure(Session session)
    {
        TimeSpan longest = TimeSpan.FromMilliseconds(session.IsQuick ? 10 : 200);

        Problem[] problems =
        [
            new RandomProblem(Size, Size / 2, Size / 4, seed: 1), // Mostly evaluations.
            ScalableProblems.Create("ChainedMifflin_2", Size), // Mostly updates of W.
            ScalableProblems.Create("Test29_6", Size), // Mostly sampling and subproblems.
            LinearlyConstrained.MinimaxFit($"RowsMinimax_{ConstrainedSize}", ConstrainedSize, _ => 1, new(32)),
        ];
        return Table.Of(
            $"Overshoot of the solves that ran into time limits of {Shortest.TotalMilliseconds} to {longest.TotalMilliseconds} ms:",
            problems.Select(problem => Run(session, problem, longest)),
            new("Problem", row => row.Problem.Name),
            new("n", row => row.Problem.Dimension),
            new("Solves", row => row.Overshoots.Length),
            new("µs per evaluation", row => row.Evaluation.TotalMicroseconds),
            new("Median µs", row => row.Microseconds.Median),
            new("99% µs", row => row.Microseconds.PerMille(990)),
            new("99% µs beyond one evaluation", row => row.MicrosecondsBeyondEvaluation.PerMille(990)),
            new("Worst µs", row => row.Microseconds.Max),
            new("Within 1 ms and one evaluation", row => (double)row.Overshoots.Count(late => late <= Allowance + row.Evaluation) / row.Overshoots.Length, Table.Percent));
    }

    private static Row Run(Session session, Problem problem, TimeSpan longest)
    {
        session.Progress.WriteLine($"deadline: {problem.Name}");
        using Solver solver = problem.CreateSolver(SolverOptions.Default);
        (TimeSpan Limit, Call Call) SolveWithin(TimeSpan limit)
        {
            solver.Options = solver.Options with { TimeLimit = limit };
            return (limit, Call.Make(solver, problem, problem.Start(), session.Cancellation));
        }

        session.Timing.WarmUp(() => SolveWithin(longest));
        int count = session.Repeats(200);
        (TimeSpan Limit, Call Call)[] solves = [.. Enumerable.Range(0, count).Select(k => SolveWithin(Shortest * Math.Pow(longest / Shortest, k / (count - 1.0))))];
        return new(
            problem,
            [.. solves.Where(solve => solve.Call.Result.Status == SolveStatus.TimeLimit).Select(solve => solve.Call.Time - solve.Limit)],
            solves[^1].Call.Result.ObjectiveTime / solves[^1].Call.Result.Evaluations);
    }

    private sealed record Row(Problem Problem, TimeSpan[] Overshoots, TimeSpan Evaluation)
    {
        public Sample Microseconds => new(Overshoots.Select(late => late.TotalMicroseconds));

        /// <summary>An evaluation that has begun cannot be cut short, so only this part is the solver's.</summary>
        public Sample MicrosecondsBeyondEvaluation => new(Overshoots.Select(late => Math.Max(0, (late - Evaluation).TotalMicroseconds)));
    }
}
