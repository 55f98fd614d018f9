namespace GradientSampling.Tests;

/// <summary>A random convex problem whose minimum is planted through its optimality conditions.</summary>
internal sealed record PlantedCase(ObjectiveFunction Function, double[] Start, double Minimum, double[]? Lower, double[]? Upper)
{
    /// <summary>A least absolute sum. Rows without a residual get multipliers in (-1, 1), and a last row balances the rest.</summary>
    public static PlantedCase Regression(Random random, double[][] rows, bool isBounded)
    {
        int exact = rows[0].Length + random.Next(3);
        double[] residuals = Tabulate(rows.Length, k => k < exact ? 0 : random.Between(-3, 3));
        double[] multipliers = [.. residuals.Select(residual => residual == 0 ? random.Between(-0.9, 0.9) : Sign(residual))];
        return Plant(random, rows, multipliers, [.. residuals, 1], isBounded, fit => fit.SumOfMagnitudes);
    }

    /// <summary>A minimax fit with the minimum 1. A third of the tied rows have no weight, which makes it degenerate.</summary>
    public static PlantedCase Minimax(Random random, double[][] rows, bool isBounded)
    {
        int tied = random.Next(1, (2 * rows[0].Length) + 1);
        double[] multipliers = Tabulate(rows.Length, k => k < tied && k % 3 != 2 ? random.Between(0.1, 1) : 0);
        double[] residuals = Tabulate(rows.Length, k => k < tied ? 1 : random.Between(-1, 1));
        return Plant(random, rows, multipliers, [.. residuals, 1], isBounded, fit => fit.LargestMagnitude);
    }

    /// <summary>The same problem with each variable and the value in other units.</summary>
    public PlantedCase InUnits(double[] units, double factor = 1)
    {
        double[]? Convert(double[]? x) => x?.Zip(units, (entry, unit) => entry * unit).ToArray();
        return new(Rescaled(Function, factor, units), Convert(Start)!, factor * Minimum, Convert(Lower), Convert(Upper));
    }

    public Run Solve(SolverOptions? options = null) => Run.Of(Function, Start, options, Lower, Upper);

    private static PlantedCase Plant(Random random, double[][] rows, double[] multipliers, double[] residuals, bool isBounded, Func<Fit, ObjectiveFunction> loss)
    {
        int n = rows[0].Length;
        double[] minimizer = Tabulate(n, _ => random.Between(-3, 3));

        // The sign says which bound holds the variable; some touch a bound without pushing.
        int[] sides = [.. minimizer.Select(_ => isBounded ? random.Next(-1, 2) : 0)];
        double[] balance = Tabulate(n, i => (sides[i] * Math.Max(0, random.Between(-0.3, 1))) - rows.Select((row, k) => multipliers[k] * row[i]).Sum());
        double Room() => random.Chance(0.3) ? double.PositiveInfinity : random.PowerOfTen(-2, 1);
        double[] lower = Tabulate(n, i => minimizer[i] - (sides[i] > 0 ? 0 : Room())), upper = Tabulate(n, i => minimizer[i] + (sides[i] < 0 ? 0 : Room()));

        rows = [.. rows, balance];
        ObjectiveFunction function = loss(new(rows, [.. rows.Select((row, k) => row.Zip(minimizer, (a, b) => a * b).Sum() - residuals[k])]));
        return new(function, new double[n], function.ValueAt(minimizer), isBounded ? lower : null, isBounded ? upper : null);
    }
}
