using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Draws data that turn a little further towards a second draw at each step.</summary>
internal sealed class Drift(ulong seed, int step)
{
    private const double MinimizerRate = 0.01;
    private const double MatrixRate = 0.002;
    private const int MaxDimension = 2000;

    public SplitMix Random { get; } = new(seed);

    public static void RequireDimension(int n)
    {
        if (n is < 1 or > MaxDimension)
            throw new ArgumentException($"n is {n}; Minimax takes 1 to {MaxDimension} variables.", nameof(n));
    }

    public double[][] Rows(Func<double[][]> draw) => [.. draw().Zip(draw(), (from, to) => Turn(from, to, MatrixRate * step))];

    public double[] Point(int n) => Turn(Random.Normals(n), Random.Normals(n), MinimizerRate * step);

    /// <summary>A point with every third entry 0. The signs stay, since a coefficient that jumped across its kink would make the data jump too.</summary>
    public double[] SparsePoint(int n) => Point(n) is var wander ? Tabulate(n, j => (j % 3 - 1) * Math.Exp(wander[j])) : [];

    private static double[] Turn(double[] from, double[] to, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return [.. from.Zip(to, (a, b) => cos * a + sin * b)];
    }
}
