namespace GradientSampling;

/// <summary>A diagonal W.</summary>
internal sealed class DiagonalMetric(Arena arena, int dimension) : Metric
{
    private readonly Block _diagonal = arena.Block(dimension);

    public Span<double> Diagonal => _diagonal.Span;

    public override void Apply(ReadOnlySpan<double> vector, Span<double> image) => Vectors.Multiply(Diagonal, vector, image);
}
