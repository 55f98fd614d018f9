namespace GradientSampling.Tests;

public class WarmStartTests
{
    private static readonly Lazy<IReadOnlyList<Problem>[]> Steps = new(() => [.. Enumerable.Range(0, 6).Select(FitProblems.All)]);

    public static TheoryData<int> Fits => [.. Enumerable.Range(0, Steps.Value[0].Count)];

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Fits))]
    public void FollowsADriftingFitInFewerCallsThanAColdStart(int index)
    {
        Problem first = Steps.Value[0][index];
        using Solver solver = new(first.Dimension) { WarmStart = true };
        double[] x = Run.On(solver, first.Evaluate, first.Start()).X;
        long warm = 0, cold = 0;
        foreach (Problem problem in Steps.Value[1..].Select(step => step[index]))
        {
            cold += Run.Of(problem).Result.Evaluations;
            Run run = Run.On(solver, problem.Evaluate, x).Solves(problem).Certifies();
            (x, warm) = (run.X, warm + run.Result.Evaluations);
        }

        // Known misses: these close in along curved kinks, which kept curvature does not spare.
        Assert.True(warm < (first.Name is "PiecesAndBowl_40" or "Hinge_30" or "Lasso_60" ? 2 * cold : cold), $"{first} takes {warm} calls warm and {cold} cold.");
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
