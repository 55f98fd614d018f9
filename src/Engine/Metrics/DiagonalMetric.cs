namespace GradientSampling;

/// <summary>A diagonal W.</summary>
internal sealed class DiagonalMetric(Arena arena, int dimension) : Metric
{
    public Block<double> Entries { get; } = arena.Block(dimension);

    public Span<double> Diagonal => Entries.Span;

    public override void Apply(ReadOnlySpan<double> vector, Span<double> image) => Vectors.Multiply(Diagonal, vector, image);
}
