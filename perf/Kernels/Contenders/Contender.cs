using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>One way to compute the kernels. The methods mean what those of <see cref="Panels"/> and <see cref="Symmetric"/> do.</summary>
internal abstract class Contender(string name)
{
    public string Name => name;

    public abstract IDenseAlgebra Algebra { get; }

    public abstract void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result);

    public abstract void Combine(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result);

    public abstract void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result);

    public abstract void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u);

    public abstract void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result);
}
