namespace GradientSampling.Problems.Tests;

public class RandomProblemTests
{
    // The figures come from a separate implementation in C. The probe is near enough to 0 for the pieces to matter.
    [Theory]
    [InlineData(1000, 500, 250, 1, 5119156.517219, 0.03162484898368, 1.681932584169)]
    [InlineData(50, 30, 7, 3, 7957.826802664, 0.0007002172462985, -5.824724303133)]
    [InlineData(13, 5, 5, 42, 1182.217425124, 0.0001606030997017, 2.550749065307)]
    public void MatchesReferenceValues(int n, int pieces, int active, int seed, double atStart, double atProbe, double slopeAtProbe)
    {
        var problem = new RandomProblem(n, pieces, active, (ulong)seed);
        double[] probe = [.. Enumerable.Range(1, n).Select(i => 1e-4 * Math.Sin(i))];

        Assert.Equal(0, problem.ValueAt(new double[n]));
        Probes.AssertClose(atStart, problem.ValueAt(problem.Start()), 1e-11);
        Probes.AssertClose(atProbe, problem.ValueAt(probe), 1e-11);
        Probes.AssertClose(slopeAtProbe, problem.SlopeAlongCosines(probe), 1e-10);
    }

    [Theory]
    [InlineData(0, 5, 2, "n")]
    [InlineData(1_000_000, 5, 2, "n")]
    [InlineData(10, 0, 0, "pieces")]
    [InlineData(10, 5, 6, "active")]
    public void RefusesImpossibleSizes(int n, int pieces, int active, string argument) =>
        Assert.Throws<ArgumentException>(argument, () => new RandomProblem(n, pieces, active, seed: 1));
}
