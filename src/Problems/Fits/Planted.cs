using System.Numerics.Tensors;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>
/// Builds fits backwards from their optimality conditions. The minimizer x, its residuals r and
/// their multipliers y are chosen first. A rank-one change to the rows A then gives A'y the value
/// that makes x stationary, and the targets are Ax - r. The rows passed in are changed in place.
/// </summary>
internal static class Planted
{
    /// <summary>A regression with heavy-tailed noise, which interpolates as many rows as it has free variables.</summary>
    public static SumFit Regression(string name, double[][] rows, double[] minimizer, Loss loss, SplitMix random, Box? box = null)
    {
        double[] slopes = box?.Slopes ?? new double[minimizer.Length];
        int exact = slopes.Count(slope => slope == 0);

        // Mixed in these shares, the multipliers average 0, so the rows need little change.
        double shareAbove = loss.Below / (loss.Below - loss.Above);
        double[] residuals = Tabulate(rows.Length, i => i < exact ? 0 : Sign(shareAbove - random.Uniform()) * Math.Exp(1.5 * random.Normal()));
        double[] multipliers = [.. residuals.Select(r => r == 0 ? Between(loss, random) : loss.Slope(r))];
        return Sum(name, rows, new(minimizer, residuals, multipliers, slopes), loss, default, box);
    }

    /// <summary>A fit whose largest residual, 1, is attained by the tied rows: by default one more than there are free variables.</summary>
    public static MaxFit Minimax(string name, double[][] rows, double[] minimizer, SplitMix random, Box? box = null, int? tied = null)
    {
        double[] slopes = box?.Slopes ?? new double[minimizer.Length];
        tied ??= slopes.Count(slope => slope == 0) + 1;
        double[] residuals = Tabulate(rows.Length, i => i < tied ? Sign(random.Normal()) : random.Uniform(-0.95, 0.95));
        double[] multipliers = Tabulate(rows.Length, i => i < tied ? residuals[i] * random.Uniform(0.2, 1) : 0);
        TensorPrimitives.Divide(multipliers, TensorPrimitives.SumOfMagnitudes(multipliers), multipliers);
        return new MaxFit(name, rows, Fit(rows, new(minimizer, residuals, multipliers, slopes)), minimizer, 1, box);
    }

    /// <summary>Least squares plus <paramref name="weight"/> times the 1-norm, with the zeros of the minimizer on its kinks.</summary>
    public static SumFit Lasso(string name, double[][] rows, double[] minimizer, double weight, SplitMix random, bool nonnegative = false)
    {
        int n = minimizer.Length;
        Loss penalty = Loss.Absolute(weight);
        double[] residuals = random.Normals(rows.Length);

        // A bound at 0 holds back slopes that the kink alone could not.
        double steepest = nonnegative ? 3 * weight : 0.9 * weight;
        double[] slopes = [.. minimizer.Select(entry => entry == 0 ? random.Uniform(-0.9 * weight, steepest) : -penalty.Slope(entry))];
        Box? box = nonnegative ? new Box(new double[n], Tabulate(n, _ => double.PositiveInfinity), slopes) : null;
        return Sum(name, rows, new(minimizer, residuals, residuals, slopes), Loss.HalfSquare(), penalty, box);
    }

    /// <summary>A support vector machine. Each row is a sample times minus its label, and each target comes out as -1.</summary>
    public static SumFit Hinge(string name, double[][] rows, double[] minimizer, int onMargin, SplitMix random)
    {
        double[] residuals = Tabulate(rows.Length, i => i < onMargin ? 0 : random.Normal() - 1);
        double[] multipliers = [.. residuals.Select(r => r == 0 ? Between(Loss.Hinge, random) : Loss.Hinge.Slope(r))];
        double length = TensorPrimitives.SumOfSquares(minimizer);
        for (int i = 0; i < rows.Length; i++)
            TensorPrimitives.MultiplyAdd(minimizer, (residuals[i] - 1 - TensorPrimitives.Dot(rows[i], minimizer)) / length, rows[i], rows[i]);

        // With this weight the rank-one change is orthogonal to the minimizer, and keeps the margins.
        double weight = (multipliers.Sum() - TensorPrimitives.Dot(multipliers, residuals)) / length;
        double[] slopes = [.. minimizer.Select(entry => -weight * entry)];
        return Sum(name, rows, new(minimizer, residuals, multipliers, slopes), Loss.Hinge, Loss.HalfSquare(weight), null);
    }

    /// <summary>Total-variation denoising of a signal with a few jumps. The variables are the corrections to the signal.</summary>
    public static SumFit TotalVariation(string name, int n, SplitMix random)
    {
        Loss loss = Loss.Absolute();
        double[] jumps = Tabulate(n - 1, _ => random.Uniform() < 0.1 ? 3 * random.Normal() : 0);
        double[] multipliers = [.. jumps.Select(r => r == 0 ? Between(loss, random) : loss.Slope(r))];
        double[] slopes = Tabulate(n, j => multipliers.ElementAtOrDefault(j - 1) - multipliers.ElementAtOrDefault(j));
        return Sum(name, Designs.Differences(n), new([.. slopes.Select(slope => -slope)], jumps, multipliers, slopes), loss, Loss.HalfSquare(), null);
    }

    private static double Between(Loss loss, SplitMix random) => double.Lerp(loss.Below, loss.Above, random.Uniform(0.1, 0.9));

    private static SumFit Sum(string name, double[][] rows, Solution solution, Loss loss, Loss penalty, Box? box)
    {
        double minimum = solution.Residuals.Sum(loss.Value) + solution.Point.Sum(penalty.Value);
        return new SumFit(name, rows, Fit(rows, solution), solution.Point, minimum, box) { Loss = loss, Penalty = penalty };
    }

    private static double[] Fit(double[][] rows, Solution solution)
    {
        double[] y = solution.Multipliers, shortfall = [.. solution.Slopes];
        for (int i = 0; i < rows.Length; i++)
            TensorPrimitives.MultiplyAdd(rows[i], -y[i], shortfall, shortfall);

        double length = TensorPrimitives.SumOfSquares(y);
        for (int i = 0; i < rows.Length; i++)
            TensorPrimitives.MultiplyAdd(shortfall, y[i] / length, rows[i], rows[i]);
        return Tabulate(rows.Length, i => TensorPrimitives.Dot(rows[i], solution.Point) - solution.Residuals[i]);
    }

    /// <summary>What is planted. The slopes are the value that A'y must have.</summary>
    private sealed record Solution(double[] Point, double[] Residuals, double[] Multipliers, double[] Slopes);
}
