using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

internal sealed class OurKernels() : Contender(Title)
{
    public const string Title = "Ours";

    public override IDenseAlgebra Algebra { get; } = new ManagedAlgebra();

    public override void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result) => Panels.Dots(rows, x, result);

    public override void Combine(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        Panels.AddCombination(rows, weights, result);
    }

    public override void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result) => Symmetric.Multiply(w, x, result);

    public override void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u) => Symmetric.Fold(w, s, u, firstRow: 0);

    public override void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result) =>
        Symmetric.UpdateAndMultiply(w, s, u, x, result);
}
