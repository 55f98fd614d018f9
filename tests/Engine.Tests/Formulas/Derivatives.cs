namespace GradientSampling.Tests;

/// <summary>Compares a formula with the same function in plain numbers.</summary>
internal static class Derivatives
{
    public static (double Value, double[] Gradient) At(this Formula formula, params double[] x)
    {
        double[] gradient = Filled(x.Length, double.NaN);
        return (new FormulaObjective(formula).Evaluate(x, gradient), gradient);
    }

    public static double[] Gradient(Formula formula, params double[] x) => formula.At(x).Gradient;

    /// <summary>The function must be smooth near x.</summary>
    public static void AssertMatchesDifferences(Formula formula, Func<double[], double> plain, double[] x)
    {
        const double Step = 1e-7;
        double Moved(int i, double step) => plain(Tabulate(x.Length, j => j == i ? x[j] + step : x[j]));
        (double value, double[] gradient) = formula.At(x);

        AssertClose([plain(x)], [value], 1e-12);
        AssertClose(Tabulate(x.Length, i => (Moved(i, Step) - Moved(i, -Step)) / (2 * Step)), gradient, 1e-6 * (1 + Math.Abs(value)));
    }

    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair =>
            Assert.True(Math.Abs(pair.First - pair.Second) <= tolerance * (1 + Math.Abs(pair.First)), $"Expected {pair.First}, but found {pair.Second}."));
    }
}
