using System.Numerics.Tensors;

namespace GradientSampling.Problems;

/// <summary>Norms of Hx for the Hilbert matrix H, whose rows are windows on one list of reciprocals.</summary>
internal sealed class HilbertNorms(int n)
{
    private readonly double[] _reciprocals = Scalars.Tabulate(2 * n, i => 1.0 / (i + 1));

    public double MaxNorm(ReadOnlySpan<double> x, Span<double> g)
    {
        LargestMagnitude top = default;
        for (int i = 0; i < n; i++)
            top.Offer(i, TensorPrimitives.Dot(Row(i), x));
        TensorPrimitives.Multiply(Row(top.Index), top.Sign, g);
        return top.Magnitude;
    }

    public double OneNorm(ReadOnlySpan<double> x, Span<double> g)
    {
        double f = 0;
        for (int i = 0; i < n; i++)
        {
            double residual = TensorPrimitives.Dot(Row(i), x);
            f += Math.Abs(residual);
            TensorPrimitives.MultiplyAdd(Row(i), Scalars.Sign(residual), g, g);
        }

        return f;
    }

    private ReadOnlySpan<double> Row(int i) => _reciprocals.AsSpan(i, n);
}
