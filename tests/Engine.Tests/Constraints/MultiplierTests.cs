using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Constraints;

public class MultiplierTests
{
    private const double None = double.PositiveInfinity;

    // The nearest point to (3, 1) on x + y = b has the multiplier (4 - b) / 2.
    [Theory]
    [InlineData(-None, 2, 1)]
    [InlineData(10, None, -3)]
    [InlineData(2, 2, 1)]
    [InlineData(10, 10, -3)]
    [InlineData(0, 9, 0)]
    [InlineData(-None, None, 0)]
    public void HasTheSignOfItsLimitForEitherKindOfRow(double lower, double upper, double multiplier)
    {
        using Solver linear = new(2), nonlinear = new(2);
        linear.SetLinearConstraints([1, 1], [lower], [upper]);
        nonlinear.SetNonlinearConstraints((x, c) => c[0] = x[0] + x[1], [lower], [upper]);

        foreach (Solver solver in (Solver[])[linear, nonlinear])
        {
            double[] point = [-5, 2];
            Assert.True(solver.Minimize(x => (Var.Pow(x[0] - 3, 2) + Var.Pow(x[1] - 1, 2)) / 2, point).Success);
            AssertClose([3 - multiplier, 1 - multiplier, multiplier], [.. point, .. solver.LinearMultipliers, .. solver.NonlinearMultipliers], 1e-5);
        }
    }

    // CurtisOverton's least value under the limit b is (1 - b / √2)² if b is just below 1, and (1 - √(b / 2))² just above it.
    // There both pieces of the row are active, and the multiplier may lie anywhere between those slopes.
    [Fact]
    public void AKinkedRowsMultiplierLiesBetweenTheSlopesOfTheLeastValue()
    {
        using Watched watched = new("CurtisOverton");
        double slope = Math.Sqrt(2) - 1;
        Assert.InRange(watched.Solve().Solver.NonlinearMultipliers[0], (slope / 2) - 1e-5, slope + 1e-5);
    }

    [Theory]
    [InlineData("HS29", new[] { 0.7071067811865476 })]
    [InlineData("HS39", new[] { -1.0, -1 })]
    [InlineData("ScaledHS43", new[] { 1e5, 0, 2e-5 })]
    [InlineData("DiamondSurface", new[] { 0.6575959492214292 })]
    [InlineData("CvarLimit_30", new[] { 0.25 })]
    public void NonlinearOnesMatchClosedForms(string name, double[] expected)
    {
        using Watched watched = new(name);
        Assert.All(watched.Solve().Solver.NonlinearMultipliers.ToArray(), (multiplier, row) => Assert.Equal(expected[row], multiplier, 1e-4 * Math.Abs(expected[row])));
    }

    // The least gain over the stop band is proportional to the gain at frequency 0.
    [Fact]
    public void TheFiltersMultiplierIsItsLeastValue()
    {
        using Watched watched = new("DolphFilter_16");
        Assert.Equal(-watched.Problem.BestKnown, watched.Solve().Solver.LinearMultipliers[0], 1e-4);
    }

    [Fact]
    public void CopiesOfARowShareItsMultiplier()
    {
        using Solver solver = new(2);
        solver.SetLinearConstraints([1, 1, 2, 2, -1, -1, 0, 0], [-None, 4, -2, -1], [2, 4, None, 1]);

        Assert.True(solver.Minimize(x => (Var.Pow(x[0] - 3, 2) + Var.Pow(x[1] - 1, 2)) / 2, [0, 0]).Success);

        ReadOnlySpan<double> multipliers = solver.LinearMultipliers;
        Assert.Equal(1, multipliers[0] + (2 * multipliers[1]) - multipliers[2], 1e-5);
        Assert.True(multipliers is [>= 0, _, <= 0, 0]);
    }
}
