using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Fits in the monomial basis whose solutions have closed forms.</summary>
internal static class PolynomialFits
{
    /// <summary>
    /// An L1 fit to (t - 2000)^degree over the years 1990 to 2020, with some years off by 50. The fit
    /// ignores those, so the minimum is 50 for each.
    /// </summary>
    public static SumFit Trend(string name, int degree, params double[] outliers)
    {
        const double Centre = 2000, Error = 50;
        double[] years = Tabulate(31, i => 1990 + i), coefficients = [1];
        for (int k = 0; k < degree; k++)
            coefficients = TimesLine(coefficients, -Centre, 1);

        double[] targets = [.. years.Select(t => Math.Pow(t - Centre, degree) + Error * Indicator(outliers.Contains(t)))];
        return new SumFit(name, Designs.Powers(years, degree + 1), targets, coefficients, Error * outliers.Length);
    }

    /// <summary>
    /// A minimax fit of lower powers to the leading term of the Chebyshev polynomial of degree n on an
    /// interval. The grid holds that polynomial's extrema, so the least error is 1.
    /// </summary>
    public static MaxFit Chebyshev(string name, int n, double from, double to)
    {
        double slope = 2 / (to - from), intercept = -1 - slope * from;
        double[] previous = [1], current = [intercept, slope];
        for (int degree = 2; degree <= n; degree++)
            (previous, current) = (current, [.. TimesLine(current, 2 * intercept, 2 * slope).Select((c, j) => c - previous.ElementAtOrDefault(j))]);

        double[] grid = Tabulate(8 * n + 1, k => (Math.Cos(Math.PI * k / (8 * n)) - intercept) / slope);
        double[] targets = [.. grid.Select(t => current[n] * Math.Pow(t, n))];
        return new MaxFit(name, Designs.Powers(grid, n), targets, Tabulate(n, j => -current[j]), 1);
    }

    private static double[] TimesLine(double[] polynomial, double intercept, double slope) =>
        Tabulate(polynomial.Length + 1, j => intercept * polynomial.ElementAtOrDefault(j) + slope * polynomial.ElementAtOrDefault(j - 1));
}
