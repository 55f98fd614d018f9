namespace GradientSampling.Problems.Tests;

public class BoundedProblemsTests
{
    [Theory]
    [InlineData("MaxQ", 0, 0)]
    [InlineData("ChainedLQ", 0.5904055, 0.5904055)]
    [InlineData("ChainedCB3_1", 1.0001, 1.0001)]
    [InlineData("ChainedCB3_2", 1.1767, 0.8886)]
    [InlineData("ActiveFaces", -0.1, -0.1)]
    [InlineData("BrownFunction_2", 0, 0)]
    [InlineData("ChainedMifflin_2", 0.5904055, 0.5904055)]
    [InlineData("ChainedCrescent_1", 0, -0.0832585)]
    [InlineData("ChainedCrescent_2", 0.43589, 0.0050126)]
    public void BestKnownIsAttainedWithHalfTheVariablesOnABound(string name, double first, double otherFree)
    {
        Problem problem = BoundedProblems.Create(name, 1000);
        double[] x = [first, .. Enumerable.Range(1, 999).Select(i => i % 2 == 1 ? problem.LowerAt(i) : otherFree)];

        Assert.All(x, (entry, j) => Assert.InRange(entry, problem.LowerAt(j), problem.UpperAt(j)));
        Assert.Equal(problem.BestKnown, problem.ValueAt(x), problem.SolvedValue - problem.BestKnown);
    }

    [Fact]
    public void OnlyTheFirstTenHaveBounds()
    {
        var error = Assert.Throws<ArgumentException>("name", () => BoundedProblems.Create("Test29_2", 10));
        Assert.Contains("ChainedCrescent_2", error.Message, StringComparison.Ordinal);
    }
}
