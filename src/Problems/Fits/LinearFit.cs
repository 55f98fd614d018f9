using System.Numerics.Tensors;

namespace GradientSampling.Problems;

/// <summary>A convex function of the residuals Ax - b. It starts from the point of its box nearest to 0.</summary>
internal abstract class LinearFit : Problem
{
    protected LinearFit(string name, double[][] rows, double[] targets, double[] minimizer, double minimum, Box? box)
        : base(name, minimizer.Length, minimum)
    {
        (Rows, Targets, Minimizer) = (rows, targets, minimizer);
        (Lower, Upper, SolvedGap) = (box?.Lower, box?.Upper, TightGap);
    }

    public double[][] Rows { get; }

    public double[] Targets { get; }

    public override double[] Start() =>
        Lower is null || Upper is null ? new double[Dimension] : Scalars.Tabulate(Dimension, j => Math.Clamp(0, Lower[j], Upper[j]));

    public double Residual(int row, ReadOnlySpan<double> x) => TensorPrimitives.Dot(Rows[row], x) - Targets[row];
}

/// <summary>The sum of a loss over the residuals, and of a penalty over the variables.</summary>
internal sealed class SumFit(string name, double[][] rows, double[] targets, double[] minimizer, double minimum, Box? box = null)
    : LinearFit(name, rows, targets, minimizer, minimum, box)
{
    public Loss Loss { get; init; } = Loss.Absolute();

    public Loss Penalty { get; init; }

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double f = 0;
        for (int j = 0; j < x.Length; j++)
        {
            f += Penalty.Value(x[j]);
            gradient[j] = Penalty.Slope(x[j]);
        }

        for (int i = 0; i < Rows.Length; i++)
        {
            double residual = Residual(i, x);
            f += Loss.Value(residual);
            TensorPrimitives.MultiplyAdd(Rows[i], Loss.Slope(residual), gradient, gradient);
        }

        return f;
    }
}

/// <summary>The largest magnitude among the residuals.</summary>
internal sealed class MaxFit(string name, double[][] rows, double[] targets, double[] minimizer, double minimum, Box? box = null)
    : LinearFit(name, rows, targets, minimizer, minimum, box)
{
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        LargestMagnitude top = default;
        for (int i = 0; i < Rows.Length; i++)
            top.Offer(i, Residual(i, x));
        TensorPrimitives.Multiply(Rows[top.Index], top.Sign, gradient);
        return top.Magnitude;
    }
}
