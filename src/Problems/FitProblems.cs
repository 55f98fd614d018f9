using System.Numerics.Tensors;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>
/// Convex fits of 8 to 200 variables whose data drift, as a service meets them. Each step moves the minimizer by about 1%
/// and the matrix by about 0.2%. The minima are planted, and so known at every step.
/// </summary>
public static class FitProblems
{
    /// <summary>Builds a dozen fits: minimax, L1, quantile, hinge, lasso, and pieces plus a quadratic.</summary>
    /// <param name="step">How far the data have drifted.</param>
    public static IReadOnlyList<Problem> All(int step = 0) =>
    [
        Minimax(12, step: step),
        Minimax(60, step: step),
        Minimax(200, step: step),
        Minimax(25, isRaw: true, step: step),
        Regression("L1_8", 8, Loss.Absolute(), isRaw: false, new(21, step)),
        Regression("L1_60", 60, Loss.Absolute(), isRaw: false, new(22, step)),
        Regression("RawL1_30", 30, Loss.Absolute(), isRaw: true, new(23, step)),
        Regression("RawQuantile_15", 15, Loss.Quantile(0.9), isRaw: true, new(24, step)),
        Regression("Quantile_120", 120, Loss.Quantile(0.75), isRaw: false, new(25, step)),
        Hinge(30, new(26, step)),
        Lasso(60, new(27, step)),
        PiecesAndBowl(40, new(28, step)),
    ];

    /// <summary>A minimax fit to 4n rows.</summary>
    /// <param name="n">The number of variables, from 1 to 2,000.</param>
    /// <param name="isRaw">The columns are nearly collinear, far from centred, and in units from 0.001 to 10,000.</param>
    /// <param name="step">How far the data have drifted.</param>
    /// <exception cref="ArgumentException"><paramref name="n"/> is out of range.</exception>
    public static Problem Minimax(int n, bool isRaw = false, int step = 0)
    {
        Drift.RequireDimension(n);
        Drift drift = new((ulong)n, step);
        return Planted.Minimax($"{(isRaw ? "Raw" : "")}Minimax_{n}", Rows(4 * n, n, isRaw, drift), Minimizer(n, isRaw, drift), drift.Random);
    }

    private static SumFit Regression(string name, int n, Loss loss, bool isRaw, Drift drift) =>
        Planted.Regression(name, Rows(Math.Max(100, 5 * n), n, isRaw, drift), Minimizer(n, isRaw, drift), loss, drift.Random);

    private static SumFit Hinge(int n, Drift drift) => Planted.Hinge($"Hinge_{n}", Rows(8 * n, n, isRaw: false, drift), drift.Point(n), onMargin: 2 * n / 3, drift.Random);

    private static SumFit Lasso(int n, Drift drift) =>
        Planted.Lasso($"Lasso_{n}", Rows(2 * n, n, isRaw: false, drift), drift.SparsePoint(n), weight: 5, drift.Random);

    /// <summary>A minimax fit in which half as many rows tie as there are variables, plus a bowl around its minimizer.</summary>
    private static FormulaProblem PiecesAndBowl(int n, Drift drift)
    {
        double[] minimizer = drift.Point(n);
        MaxFit pieces = Planted.Minimax("", Rows(4 * n, n, isRaw: false, drift), minimizer, drift.Random, tied: n / 2);
        return new($"PiecesAndBowl_{n}", Evaluate, new double[n], 1) { Minimizer = minimizer, SolvedGap = Problem.TightGap };

        double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value = pieces.Evaluate(x, gradient);
            TensorPrimitives.Add(gradient, x, gradient);
            TensorPrimitives.Subtract(gradient, minimizer, gradient);
            return value + (Square(TensorPrimitives.Distance(x, minimizer)) / 2);
        }
    }

    private static double[][] Rows(int height, int n, bool isRaw, Drift drift) =>
        isRaw ? Designs.InRawUnits(drift.Rows(() => Designs.Correlated(height, n, 0.999, drift.Random))) : drift.Rows(() => Designs.Correlated(height, n, 0.5, drift.Random));

    private static double[] Minimizer(int n, bool isRaw, Drift drift) => [.. drift.Point(n).Select((entry, j) => isRaw ? entry / Designs.Unit(j) : entry)];
}
