namespace GradientSampling.Tests;

/// <summary>The residuals Ax - b, and the piecewise linear functions of them.</summary>
internal sealed class Fit(double[][] rows, double[] targets)
{
    /// <summary>A parabola over the years 1990 to 2020 with one outlier. Its least absolute sum is 50, at (4e6, -4000, 1).</summary>
    public static Fit RawYears { get; } = new(
        [.. Enumerable.Range(1990, 31).Select(t => new double[] { 1, t, t * t })],
        [.. Enumerable.Range(1990, 31).Select(t => ((t - 2000.0) * (t - 2000)) + (t == 2005 ? 50 : 0))]);

    public double SumOfMagnitudes(ReadOnlySpan<double> x, Span<double> g)
    {
        double sum = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            double residual = Residual(row, x);
            sum += Math.Abs(residual);
            AddRow(row, Sign(residual), g);
        }

        return sum;
    }

    public double LargestMagnitude(ReadOnlySpan<double> x, Span<double> g) => Largest(x, g, Sign);

    public double LargestResidual(ReadOnlySpan<double> x, Span<double> g) => Largest(x, g, _ => 1);

    private double Largest(ReadOnlySpan<double> x, Span<double> g, Func<double, double> side)
    {
        (int top, double topSide, double largest) = (0, 0, double.NegativeInfinity);
        for (int row = 0; row < rows.Length; row++)
        {
            double residual = Residual(row, x);
            if (!(side(residual) * residual <= largest))
                (top, topSide, largest) = (row, side(residual), side(residual) * residual);
        }

        AddRow(top, topSide, g);
        return largest;
    }

    private double Residual(int row, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += rows[row][i] * x[i];
        return sum - targets[row];
    }

    private void AddRow(int row, double weight, Span<double> g)
    {
        for (int i = 0; i < g.Length; i++)
            g[i] += weight * rows[row][i];
    }
}
