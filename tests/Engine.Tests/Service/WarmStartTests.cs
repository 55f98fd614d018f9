namespace GradientSampling.Tests;

public class WarmStartTests
{
    [Fact]
    [Trait("Category", "Slow")]
    public void HalvesTheEvaluationsOnADriftingMinimaxFit() => Assert.InRange(WarmShare(step => ServiceProblems.Minimax(50, step: step)), 0, 0.5);

    // Most of a lasso's evaluations go into closing in on its kinks, which kept curvature cannot spare.
    [Fact]
    [Trait("Category", "Slow")]
    public void SavesEvaluationsOnADriftingLasso() => Assert.InRange(WarmShare(step => ServiceProblems.Drifting(step)), 0, 0.85);

    private static double WarmShare(Func<int, Problem> problemAt)
    {
        using Solver solver = new(50) { WarmStart = true };
        Problem first = problemAt(0);
        double[] x = Run.On(solver, first.Evaluate, first.Start()).X;
        long warm = 0, cold = 0;
        for (int step = 1; step <= 30; step++)
        {
            Problem problem = problemAt(step);
            cold += Run.Of(problem.Evaluate, x).Solves(problem).Result.Evaluations;
            Run run = Run.On(solver, problem.Evaluate, x).Solves(problem);
            (x, warm) = (run.X, warm + run.Result.Evaluations);
        }

        return (double)warm / cold;
    }

    // The audit re-checks each certificate against the new objective, so a stale gradient would fail it.
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void FollowsAnObjectiveThatHasChangedCompletely(string method)
    {
        using Solver solver = new(2, Methods.Named(method)) { WarmStart = true };
        double[] x = Run.On(solver, Bowl, [0, 0]).Certifies().X;
        x = Run.On(solver, Valley, x).Certifies().IsAt([2, 4], 2e-3).X;
        x = Run.On(solver, Rescaled(Bowl, factor: 1000), x).Certifies().IsAt([3, -1], 2e-4).X;
        Run.On(solver, Rescaled(Bowl, units: [1.001, 1]), x).Certifies().IsAt([3.003, -1], 2e-4);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void IsColdWithNothingToKeepOrOnceSwitchedOff(string method)
    {
        using Solver solver = new(2, Methods.Named(method)) { WarmStart = true };
        Run cold = Run.Of(Valley, [-1, 3], solver.Options);

        Run.On(solver, (_, _) => double.NaN, [0, 0]).Ends(SolveStatus.NonFiniteStart);
        Run.On(solver, Valley, [-1, 3]).Repeats(cold);
        solver.WarmStart = false;
        Run.On(solver, Valley, [-1, 3]).Repeats(cold);
    }

    [Fact]
    public void FinishesASolveInSlices()
    {
        Problem problem = ServiceProblems.Minimax(10);
        long whole = Run.Of(problem).Certifies().Result.Evaluations;
        using Solver solver = new(10, new() { MaxEvaluations = whole / 4 }) { WarmStart = true };

        Run run = Run.On(solver, problem.Evaluate, problem.Start());
        for (int slice = 1; slice < 12 && run.Status == SolveStatus.EvaluationLimit; slice++)
            run = Run.On(solver, problem.Evaluate, run.X);

        run.Solves(problem);
    }
}
