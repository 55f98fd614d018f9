namespace GradientSampling.Kernels.Tests;

/// <summary>Seeded inputs, and the checks that all kernels share.</summary>
internal static class Cases
{
    /// <summary>The entries of a cache line, which is also the widest vector.</summary>
    public const int OffsetCount = 8;

    public static IEnumerable<int> Lengths => Enumerable.Range(0, 131);

    public static IEnumerable<int> Offsets => Enumerable.Range(0, OffsetCount);

    public static double[] SpecialValues => [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.MaxValue, -double.Epsilon, -0.0];

    /// <summary>Small integers, none zero, whose sums are exact in any order.</summary>
    public static double[] Integers(this Random random, int n) => Reference.Tabulate(n, _ => random.Integer());

    public static double[][] Integers(this Random random, int height, int n) => Reference.Tabulate(height, _ => random.Integers(n));

    public static double[][] IntegerTriangle(this Random random, int n) => Reference.Triangle(n, (_, _) => random.Integer());

    /// <summary>Numbers whose sums depend on their order.</summary>
    public static double[] Reals(this Random random, int n) => Reference.Tabulate(n, _ => random.NextDouble() - 0.5);

    public static double[][] Reals(this Random random, int height, int n) => Reference.Tabulate(height, _ => random.Reals(n));

    /// <summary>A well-conditioned Cholesky factor.</summary>
    public static double[][] Factor(this Random random, int n) =>
        Reference.Triangle(n, (i, j) => i == j ? 1 + random.NextDouble() : (random.NextDouble() - 0.5) / Math.Sqrt(n));

    /// <summary>Every length with a few rows, and then sizes that span several packed blocks.</summary>
    public static IEnumerable<(int N, int Count, int Offset)> BlockShapes =>
        Lengths.Select(n => (n, n % 19, n / 3 % OffsetCount)).Concat([(1, 5, 1), (5, 9, 2), (33, 137, 3), (277, 35, 0), (531, 9, 5)]);

    public static void AssertSameAtEveryOffset(Func<int, double[]> compute)
    {
        double[] aligned = compute(0);
        Assert.All(aligned, value => Assert.True(double.IsFinite(value)));
        foreach (int offset in Offsets)
            Assert.Equal(aligned, compute(offset));
    }

    public static void AssertAllocatesNothing(Action action)
    {
        action();
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static double Integer(this Random random) => random.Next(1, 20) * (2 * random.Next(2) - 1);
}
