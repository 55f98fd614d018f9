namespace GradientSampling.Problems;

/// <summary>
/// Problems whose data drift, as a service meets them. Each step moves the minimizer by about 1% and
/// the matrix by about 0.2%. The minima are planted, and so known at every step.
/// </summary>
public static class ServiceProblems
{
    /// <summary>A minimax fit to 4n rows, of which n + 1 tie at the minimum of 1.</summary>
    /// <param name="n">The number of variables.</param>
    /// <param name="seed">Picks the member of the family.</param>
    /// <param name="step">How far the data have drifted.</param>
    /// <exception cref="ArgumentException"><paramref name="n"/> is out of range.</exception>
    public static Problem Minimax(int n, ulong seed = 1, int step = 0)
    {
        Drift.RequireDimension(n);
        Drift drift = new(seed, step);
        return Planted.Minimax("Minimax", drift.Rows(() => Designs.Gaussian(4 * n, n, drift.Random)), drift.Point(n), drift.Random);
    }

    /// <summary>A lasso on 50 correlated columns. A third of the variables are 0 at the minimum.</summary>
    /// <param name="step">How far the data have drifted.</param>
    /// <param name="seed">Picks the member of the family.</param>
    public static Problem Drifting(int step, ulong seed = 1)
    {
        const int N = 50;
        Drift drift = new(seed, step);
        return Planted.Lasso("Drifting", drift.Rows(() => Designs.Correlated(2 * N, N, 0.95, drift.Random)), drift.SparsePoint(N), weight: 2, drift.Random);
    }
}
