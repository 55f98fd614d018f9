using System.Numerics.Tensors;

namespace GradientSampling.Perf;

internal sealed class TensorCalls() : RowByRow(nameof(TensorPrimitives))
{
    protected override double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => TensorPrimitives.Dot(x, y);

    protected override void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y) => TensorPrimitives.MultiplyAddEstimate(x, a, y, y);
}
