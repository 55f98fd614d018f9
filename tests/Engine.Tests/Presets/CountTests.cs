namespace GradientSampling.Tests;

/// <summary>The counts and switches that the paper's experiment rests on.</summary>
public class CountTests
{
    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void EachIterationHasASubproblemAndEachNullStepARound(string method)
    {
        using Solver solver = new(20, Methods.Named(method));
        SolveResult result = Run.On(solver, MaxAbs, Filled(20, 1)).Certifies().Result;
        PaperCounts counts = solver.PaperCounts;

        // The last subproblem ends the solve before its iteration is counted.
        Assert.Equal(result.Iterations + 1, counts.Subproblems);
        Assert.InRange(counts.Rounds, result.NullSteps, result.Evaluations / new PaperOptions().SamplesPerRound);
        Assert.InRange(counts.StoppedEarly, 0, method == "Exact" ? 0 : counts.Rounds);

        Run.On(solver, MaxAbs, Filled(20, 1));
        Assert.Equal(counts, solver.PaperCounts);
    }

    [Fact]
    public void AColdStartFindsTheSameDirectionsWithMorePivots()
    {
        // No step leaves this start until all 20 pieces are known, so the subproblem only grows.
        SolverOptions warm = SolverOptions.PaperExact with { MaxIterations = 6, Paper = new() { Variant = PaperVariant.Exact, SamplesPerRound = 3 } };
        SolveResult first = Run.Of(MaxAbs, Filled(20, 1), warm).Result;
        SolveResult second = Run.Of(MaxAbs, Filled(20, 1), warm with { Paper = warm.Paper! with { StartsCold = true } }).Result;

        Assert.Equal((6, 6), (first.NullSteps, second.NullSteps));
        Assert.Equal(first.Stationarity, second.Stationarity, 1e-12);
        Assert.InRange(first.QpIterations, 1, second.QpIterations - 1);
    }
}
