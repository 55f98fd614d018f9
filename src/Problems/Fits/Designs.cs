using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Matrices for fits, as arrays of rows.</summary>
internal static class Designs
{
    public static double[][] Gaussian(int height, int n, SplitMix random) => Build(height, () => random.Normals(n));

    /// <summary>Columns of unit variance, each correlated with the one before it.</summary>
    public static double[][] Correlated(int height, int n, double correlation, SplitMix random) => Build(height, () =>
    {
        double[] row = random.Normals(n);
        for (int j = 1; j < n; j++)
            row[j] = correlation * row[j - 1] + Math.Sqrt(1 - Square(correlation)) * row[j];
        return row;
    });

    /// <summary>An intercept, then nearly collinear columns that are far from centred, each in its own <see cref="Unit"/>.</summary>
    public static double[][] Raw(int height, int n, SplitMix random) => InRawUnits(Correlated(height, n, 0.999, random));

    public static double[][] InRawUnits(double[][] rows) => [.. rows.Select(row => Tabulate(row.Length, j => j == 0 ? 1 : Unit(j) * (10 + row[j])))];

    /// <summary>The unit of a raw column, from 0.001 to 10,000.</summary>
    public static double Unit(int column) => Math.Pow(10, (3 + 5 * column) % 8 - 3);

    /// <summary>Rows 1, t, t^2 and so on.</summary>
    public static double[][] Powers(IEnumerable<double> times, int n) => [.. times.Select(t => Tabulate(n, j => Math.Pow(t, j)))];

    /// <summary>Row i gives x[i + 1] - x[i].</summary>
    public static double[][] Differences(int n) =>
        [.. Enumerable.Range(0, n - 1).Select(i => Tabulate(n, j => Indicator(j == i + 1) - Indicator(j == i)))];

    private static double[][] Build(int height, Func<double[]> row) => [.. Enumerable.Range(0, height).Select(_ => row())];
}
