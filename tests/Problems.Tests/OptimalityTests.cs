using MathNet.Numerics.LinearAlgebra;

namespace GradientSampling.Problems.Tests;

/// <summary>Checks each stated minimum from the problem's data alone: the planted multipliers are not kept.</summary>
public class OptimalityTests
{
    /// <summary>Far above the rounding of any residual here, and far below any that is meant to be nonzero.</summary>
    private const double Tie = 1e-6;

    private const double Slack = 1e-6;

    public static TheoryData<string> WithMinimizer => Catalog.Keys(problem => problem.Minimizer is not null);

    public static TheoryData<string> Sums => Catalog.Keys(problem => problem is SumFit);

    public static TheoryData<string> Maxima => Catalog.Keys(problem => problem is MaxFit);

    public static TheoryData<string> Nonlinear => Catalog.Keys(problem => problem is FormulaProblem { Minimizer: not null });

    [Theory]
    [MemberData(nameof(WithMinimizer))]
    public void MinimizerIsFeasibleAndAttainsTheMinimum(string key)
    {
        Problem problem = Catalog.Get(key);
        Assert.All(problem.Minimizer!, (entry, j) => Assert.InRange(entry, problem.LowerAt(j), problem.UpperAt(j)));
        Assert.Equal(problem.BestKnown, problem.ValueAt(problem.Minimizer!), 1e-9 * (1 + Math.Abs(problem.BestKnown)));
    }

    [Theory]
    [MemberData(nameof(Sums))]
    public void SumHasMultipliersWithinItsKinks(string key)
    {
        var fit = (SumFit)Catalog.Get(key);
        double[] residuals = Residuals(fit);
        int[] tied = IndicesWhere(residuals, r => Math.Abs(r) < Tie);
        double[] known = [.. residuals.Select(r => Math.Abs(r) < Tie ? 0 : fit.Loss.Slope(r))];

        double[] multipliers = SolveStationarity(fit, fit.Penalty, known, tied, extraEquation: null);
        Assert.All(tied, i => Assert.InRange(multipliers[i], fit.Loss.Below, fit.Loss.Above));
    }

    [Theory]
    [MemberData(nameof(Maxima))]
    public void MaximumHasConvexWeightsOnItsTies(string key)
    {
        var fit = (MaxFit)Catalog.Get(key);
        double[] residuals = Residuals(fit);
        int[] tied = IndicesWhere(residuals, r => Math.Abs(r) > fit.BestKnown - Tie);

        double[] multipliers = SolveStationarity(fit, default, new double[residuals.Length], tied, [.. tied.Select(i => residuals[i])]);
        Assert.All(tied, i => Assert.True(multipliers[i] * residuals[i] > 0));
        Assert.Equal(1, multipliers.Sum(Math.Abs), Slack);
    }

    /// <summary>Gilbert's method: probe against the shortest combination so far, and mix in the gradient found there.</summary>
    [Theory]
    [MemberData(nameof(Nonlinear))]
    public void NearbyGradientsCancel(string key)
    {
        Problem problem = Catalog.Get(key);
        Vector<double> minimizer = CreateVector.Dense(problem.Minimizer!);
        Vector<double> Probe(Vector<double> direction) => CreateVector.Dense(problem.GradientAt((minimizer + 1e-8 * direction.Normalize(2)).ToArray()));

        Vector<double> shortest = Probe(CreateVector.Dense(problem.Dimension, j => Math.Cos(j)));
        double goal = 1e-4 * shortest.L2Norm();
        for (int round = 0; round < 100_000 && shortest.L2Norm() > goal; round++)
        {
            Vector<double> change = Probe(-shortest) - shortest;
            shortest += Math.Clamp(-(shortest * change) / (change * change), 0, 1) * change;
        }

        Assert.InRange(shortest.L2Norm(), 0, goal);
    }

    [Fact]
    public void HingeHasUnitMargins() => Assert.All(((SumFit)Catalog.Get("Hinge")).Targets, target => Assert.Equal(-1, target, 1e-12));

    private static double[] Residuals(LinearFit fit) => [.. fit.Rows.Select((_, i) => fit.Residual(i, fit.Minimizer))];

    private static int[] IndicesWhere<T>(T[] values, Func<T, bool> wanted) => [.. Enumerable.Range(0, values.Length).Where(i => wanted(values[i]))];

    /// <summary>
    /// Finds the tied rows' multipliers from the variables that are on no kink or bound, and asserts
    /// that A'y then makes every variable stationary.
    /// </summary>
    /// <param name="extraEquation">If given, its product with the unknown multipliers must be 1.</param>
    private static double[] SolveStationarity(LinearFit fit, Loss penalty, double[] known, int[] tied, double[]? extraEquation)
    {
        Matrix<double> rows = CreateMatrix.DenseOfRowArrays(fit.Rows);
        Vector<double> scales = rows.ColumnNorms(2), y = CreateVector.DenseOfArray(known), slopes = y * rows;
        (double Least, double Most)[] allowed = [.. Enumerable.Range(0, fit.Dimension).Select(j => AllowedSlopes(fit, penalty, j))];
        List<(double[] Left, double Right)> equations =
        [
            .. IndicesWhere(allowed, range => range.Least == range.Most)
                .Select(j => (tied.Select(i => rows[i, j] / scales[j]).ToArray(), (allowed[j].Least - slopes[j]) / scales[j])),
        ];
        if (extraEquation is not null)
            equations.Add((extraEquation, 1));

        if (tied.Length > 0)
        {
            Matrix<double> left = CreateMatrix.DenseOfRowArrays(equations.Select(equation => equation.Left)), inverse = left.PseudoInverse();
            Vector<double> right = CreateVector.DenseOfEnumerable(equations.Select(equation => equation.Right)), solution = inverse * right;

            // Raw powers are so ill-conditioned that the solution needs a round of refinement.
            solution += inverse * (right - left * solution);
            for (int k = 0; k < tied.Length; k++)
                y[tied[k]] = solution[k];
        }

        Assert.All(y * rows, (slope, j) => Assert.InRange(slope, allowed[j].Least - 1e-12 * scales[j], allowed[j].Most + 1e-12 * scales[j]));
        return y.ToArray();
    }

    /// <summary>The slopes of the fit along variable j that its penalty and its bounds can balance.</summary>
    private static (double Least, double Most) AllowedSlopes(LinearFit fit, Loss penalty, int j)
    {
        double x = fit.Minimizer![j];
        return (
            x == fit.UpperAt(j) ? double.NegativeInfinity : -penalty.Slope(x),
            x == fit.LowerAt(j) ? double.PositiveInfinity : x == 0 ? -penalty.Below : -penalty.Slope(x));
    }
}
