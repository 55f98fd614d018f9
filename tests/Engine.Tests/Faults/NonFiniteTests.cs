namespace GradientSampling.Tests;

/// <summary>Values and gradients that are NaN or infinite, and functions that fall for ever.</summary>
public class NonFiniteTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void AStartOutsideTheDomainEndsAtOnce(string method)
    {
        SolverOptions options = Methods.Named(method);
        Run.Of(Scalar(x => Math.Log(x) + (x * x), x => (1 / x) + (2 * x)), [-2], options).Ends(SolveStatus.NonFiniteStart).Takes(1).IsAt([-2], 0);
        Run.Of(Scalar(x => 1 / (x * x), x => -2 / (x * x * x)), [0], options).Ends(SolveStatus.NonFiniteStart).Takes(1).IsAt([0], 0);
        Run.Of(Scalar(x => x * x, _ => double.NaN), [1], options).Ends(SolveStatus.NonFiniteStart).Takes(100);
    }

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void AFunctionThatFallsForEverIsUnbounded(string method)
    {
        SolverOptions options = Methods.Named(method);
        ObjectiveFunction trough = (x, g) =>
        {
            (g[0], g[1]) = (-3, Sign(x[1]));
            return Math.Abs(x[1]) - (3 * x[0]);
        };

        Assert.InRange(Run.Of(trough, [0, 1], options).Ends(SolveStatus.Unbounded).Value, double.MinValue, 0);
        Run.Of(Scalar(x => 1e-9 * x, _ => 1e-9), [0], options).Ends(SolveStatus.Unbounded);
        Run.Of(Scalar(x => -x * x, x => -2 * x), [1], options).Ends(SolveStatus.Unbounded);
        Run.Of(Scalar(x => -Math.Exp(x), x => -Math.Exp(x)), [0], options).Ends(SolveStatus.Unbounded);
    }

    [Fact]
    public void AKinkThatFallsForEverIsUnbounded() =>
        Run.Of(new Fit([[-13, 10], [7, -10]], [0, 0]).LargestResidual, [0, 1]).Ends(SolveStatus.Unbounded);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void NegativeInfinityAnywhereIsUnbounded(string method)
    {
        ObjectiveFunction cliff = Scalar(x => x > 0 ? x : double.NegativeInfinity, _ => 1);
        Assert.InRange(Run.Of(cliff, [3], Methods.Named(method)).Ends(SolveStatus.Unbounded).Value, 0, 3);
        Run.Of(cliff, [-1], Methods.Named(method)).Ends(SolveStatus.Unbounded).Takes(1);
    }

    [Theory]
    [InlineData(40, 1)]
    [InlineData(1e4, 1)]
    [InlineData(40, 1e-12)]
    [InlineData(0.5, 1e6)]
    public void StepsThatLeaveTheDomainAreShortened(double slope, double start) =>
        Run.Of(Scalar(x => (slope * x) - Math.Log(x), x => slope - (1 / x)), [start]).Certifies().IsAt([1 / slope]).Reaches(1 + Math.Log(slope), 1e-6);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void FindsAMinimumCloseToTheEdgeOfTheDomain(double outside) =>
        Run.Of((x, g) => x[0] > 3.001 || x[1] < -1.001 ? outside : Bowl(x, g), [0, 0]).Certifies().IsAt([3, -1]);

    [Fact]
    public void ReturnsFromAMinimumOnTheEdgeOfTheDomain() =>
        Run.Of(Scalar(Math.Sqrt, x => 0.5 / Math.Sqrt(x)), [2]).Ends(SolveStatus.NoProgress).Reaches(0, 1e-3).Takes(20_000);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 0)]
    [InlineData(3, -4)]
    public void CertifiesAKinkWhoseOwnGradientIsNaN(double x, double y) => Run.Of(Cone, [x, y]).Certifies().IsAt([0, 0]).Reaches(0);

    [Fact]
    public void LeavesAStartWhoseGradientIsNaN() =>
        Run.Of(Scalar(x => Math.Abs(x) + (2 * Math.Abs(x - 3)), x => (x / Math.Abs(x)) + (2 * Sign(x - 3))), [0]).Certifies().IsAt([3]);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void NeverCallsAtAPointThatOverflowed(string method)
    {
        SolverOptions options = Methods.Named(method) with { MaxEvaluations = 2000 };
        Assert.InRange(Run.Of(Scalar(x => -x, _ => -1), [1e308], options).Value, double.MinValue, -1e308);
        Assert.InRange(Run.Of(Rescaled(Bowl, factor: 1e307), [0, 0], options).Value, 0, 5e307);
    }
}
