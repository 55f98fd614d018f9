namespace GradientSampling.Tests;

public class DrawStartsTests
{
    [Theory]
    [InlineData(1, 0ul)]
    [InlineData(8, 1ul)]
    [InlineData(100, ulong.MaxValue)]
    public void EachPartOfEachRangeHoldsOneStart(int count, ulong seed)
    {
        double[] lower = [0, -5e8, 1e-9], upper = [1, 3, 2e-9];

        double[][] starts = MultiStart.DrawStarts(count, lower, upper, seed);

        for (int i = 0; i < 3; i++)
            Assert.Equal(Enumerable.Range(0, count), starts.Select(x => (int)Math.Floor(count * (x[i] - lower[i]) / (upper[i] - lower[i]))).Order());
    }

    [Fact]
    public void VariablesAreIndependent()
    {
        double[][] starts = MultiStart.DrawStarts(4000, [-1, -1], [1, 1]);

        // A quadrant's count has a standard deviation of 16.
        Assert.All(starts.CountBy(x => (x[0] < 0, x[1] < 0)), quadrant => Assert.InRange(quadrant.Value, 900, 1100));
    }

    [Fact]
    public void TheSeedDecides()
    {
        Assert.Equal(MultiStart.DrawStarts(5, [0], [1], 3), MultiStart.DrawStarts(5, [0], [1], 3));
        Assert.NotEqual(MultiStart.DrawStarts(5, [0], [1], 3), MultiStart.DrawStarts(5, [0], [1], 4));
    }

    [Fact]
    public void FixedVariablesAndTheWidestRangeAreKept() => Assert.All(
        MultiStart.DrawStarts(50, [0.1, double.MinValue], [0.1, double.MaxValue]), x => Assert.True(x[0] == 0.1 && Math.Abs(x[1]) < double.MaxValue));

    [Fact]
    public void RefusesWhatIsNoFiniteBox()
    {
        Assert.Throws<ArgumentOutOfRangeException>("count", () => MultiStart.DrawStarts(0, [0], [1]));
        Assert.Throws<ArgumentOutOfRangeException>("lower.Length", () => MultiStart.DrawStarts(1, [], []));
        Assert.Throws<ArgumentException>("upper", () => MultiStart.DrawStarts(1, [0], [1, 1]));
        Assert.Throws<ArgumentException>("upper", () => MultiStart.DrawStarts(1, [0], [double.PositiveInfinity]));
        Assert.Throws<ArgumentException>("lower", () => MultiStart.DrawStarts(1, [double.NaN], [1]));
        Assert.Throws<ArgumentOutOfRangeException>("lower[1]", () => MultiStart.DrawStarts(1, [0, 2], [1, 1]));
    }
}
