namespace GradientSampling.Tests;

public class BallSamplingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(25)]
    public void PointsAreUniformInTheBall(int n)
    {
        const int Count = 4000;
        const double Radius = 0.25;
        double[] centre = Tabulate(n, i => i - 3), point = new double[n];
        RandomSource random = new();
        random.Seed(7);
        double[][] offsets = new double[Count][];
        for (int k = 0; k < Count; k++)
        {
            random.PointInBall(centre, Radius, point);
            offsets[k] = Tabulate(n, i => (point[i] - centre[i]) / Radius);
        }

        // The share of the volume within a point's distance is uniform; 2 / sqrt(Count) is Kolmogorov's bound at 0.1%.
        double[] volumes = [.. offsets.Select(offset => Math.Pow(Plain.Dot(offset, offset), n / 2.0)).Order()];
        Assert.InRange(volumes[^1], 0, 1 + 1e-12);
        Plain.AssertClose(Tabulate(Count, k => (k + 0.5) / Count), volumes, 2 / Math.Sqrt(Count));

        // Each coordinate has mean 0 and variance 1 / (n + 2), and neighbours are uncorrelated.
        Plain.AssertClose(new double[n], Tabulate(n, i => offsets.Average(offset => offset[i]) * Math.Sqrt(n + 2)), 0.07);
        Plain.AssertClose(Filled(n, 1), Tabulate(n, i => offsets.Average(offset => offset[i] * offset[i]) * (n + 2)), 0.1);
        Plain.AssertClose(new double[n - 1], Tabulate(n - 1, i => offsets.Average(offset => offset[i] * offset[i + 1]) * (n + 2)), 0.07);
    }
}
