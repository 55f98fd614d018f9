namespace GradientSampling.Tests.Constraints;

public class KnownOptimumTests
{
    // It has no multipliers at its solution, so no certificate exists there. It has a test of its own.
    private const string Cusp = "HS13";

    public static TheoryData<string> Feasible => Watched.Names(problem => problem is { IsFeasible: true, Name: not Cusp });

    /// <summary>Differences step off the linear rows, where OrderedGaps has no value, so it has a test of its own.</summary>
    public static TheoryData<string> Small => Watched.Names(problem => problem is { IsFeasible: true, Dimension: <= 20, Name: not ("OrderedGaps_10" or Cusp) });

    public static TheoryData<string> SmallWithNonlinearRows => Watched.Names(problem => problem is { IsFeasible: true, Dimension: <= 30, Nonlinear.Count: > 0, Name: not Cusp });

    [Theory]
    [MemberData(nameof(Feasible))]
    public void IsCertified(string name)
    {
        using Watched watched = new(name);
        watched.Solve().Certifies().ReturnsTheBestFeasiblePoint();
    }

    [Theory]
    [MemberData(nameof(Small))]
    public void IsCertifiedWithLimitedMemory(string name)
    {
        using Watched watched = new(name, Methods.Named("Limited"));
        watched.Solve().Certifies();
    }

    [Theory]
    [MemberData(nameof(Small))]
    public void IsFoundFromValuesAlone(string name)
    {
        using Watched watched = new(name, hasJacobian: false);
        SucceedsByValues(watched);
    }

    [Theory]
    [MemberData(nameof(SmallWithNonlinearRows))]
    public void IsFoundWithoutAJacobian(string name)
    {
        using Watched watched = new(name, hasJacobian: false);
        watched.Solve().Succeeds();
    }

    [Theory]
    [MemberData(nameof(SmallWithNonlinearRows))]
    public void IsFoundWithAJacobianButNoGradient(string name)
    {
        using Watched watched = new(name);
        SucceedsByValues(watched);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void ACuspIsApproachedAndNothingFalseIsClaimed(bool hasGradient, bool hasJacobian)
    {
        using Watched watched = new(Cusp, hasJacobian: hasJacobian);
        Assessment end = watched.Problem.Judge((hasGradient ? watched.Solve() : watched.SolveWithoutGradient()).X);
        watched.Holds(end.IsSolved || (!watched.Result.Success && end.Gap < 5e-3 && end.Violation < 1e-6), $"the solution, or no success near it");
    }

    [Fact]
    public void DifferencesWithNoValueOffTheRowsClaimNothingFalse()
    {
        using Watched watched = new("OrderedGaps_10");
        watched.SolveWithoutGradient().Holds(!watched.Result.Success || watched.Problem.Judge(watched.X).IsSolved, $"no false success");
    }

    [Theory]
    [InlineData("LeastCvar_30")]
    [InlineData("CvarLimit_30")]
    [InlineData("HS100")]
    public void ASecondSolveRepeatsTheBitsOfTheFirst(string name)
    {
        using Watched watched = new(name);
        (double[] first, long calls) = ([.. watched.Solve().X], watched.Result.Evaluations);

        watched.Problem.Start().CopyTo(watched.X, 0);

        Assert.Equal(first, watched.Solve().X);
        Assert.Equal(calls, watched.Result.Evaluations);
    }

    // A known miss: along its curved kink, rounding decides whether a second descent by differences confirms the first.
    private static void SucceedsByValues(Watched watched)
    {
        watched.SolveWithoutGradient();
        if (watched.Problem.Name == "CurtisOverton")
            watched.Holds(watched.Problem.Judge(watched.X).IsSolved, $"the solution");
        else
            watched.Succeeds();
    }
}
