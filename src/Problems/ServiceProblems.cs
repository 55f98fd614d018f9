using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>
/// Problems whose data drift, as a service meets them. Each step moves the minimizer by about 1% and
/// the matrix by about 0.2%. The minima are planted, and so known at every step.
/// </summary>
public static class ServiceProblems
{
    private const double MinimizerDrift = 0.01;
    private const double MatrixDrift = 0.002;
    private const int MaxDimension = 2000;

    /// <summary>A minimax fit to 4n rows, of which n + 1 tie at the minimum of 1.</summary>
    /// <param name="n">The number of variables.</param>
    /// <param name="seed">Picks the member of the family.</param>
    /// <param name="step">How far the data have drifted.</param>
    /// <exception cref="ArgumentException"><paramref name="n"/> is out of range.</exception>
    public static Problem Minimax(int n, ulong seed = 1, int step = 0)
    {
        if (n is < 1 or > MaxDimension)
            throw new ArgumentException($"n is {n}; Minimax takes 1 to {MaxDimension} variables.", nameof(n));

        var random = new SplitMix(seed);
        double[][] rows = DriftingRows(() => Designs.Gaussian(4 * n, n, random), step);
        return Planted.Minimax("Minimax", rows, Turn(random.Normals(n), random.Normals(n), MinimizerDrift * step), random);
    }

    /// <summary>A lasso on 50 correlated columns. A third of the variables are 0 at the minimum.</summary>
    /// <param name="step">How far the data have drifted.</param>
    /// <param name="seed">Picks the member of the family.</param>
    public static Problem Drifting(int step, ulong seed = 1)
    {
        const int N = 50;
        var random = new SplitMix(seed);
        double[][] rows = DriftingRows(() => Designs.Correlated(2 * N, N, 0.95, random), step);
        double[] wander = Turn(random.Normals(N), random.Normals(N), MinimizerDrift * step);

        // The signs stay, since a coefficient that jumped across its kink would make the data jump too.
        double[] minimizer = Tabulate(N, j => (j % 3 - 1) * Math.Exp(wander[j]));
        return Planted.Lasso("Drifting", rows, minimizer, weight: 2, random);
    }

    private static double[][] DriftingRows(Func<double[][]> draw, int step) => [.. draw().Zip(draw(), (from, to) => Turn(from, to, MatrixDrift * step))];

    private static double[] Turn(double[] from, double[] to, double angle)
    {
        (double sin, double cos) = Math.SinCos(angle);
        return [.. from.Zip(to, (a, b) => cos * a + sin * b)];
    }
}
