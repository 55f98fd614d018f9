namespace GradientSampling;

/// <summary>How steep the function has been along each variable, and the units that make all about equally steep.</summary>
internal sealed class Scales(Arena arena, int dimension)
{
    // Variables within this factor of the steepest keep their units.
    private const double Slack = 10;
    private const double Recall = 100;
    private const double LargestUnit = 1e40;

    private readonly Block _recent = arena.Block(dimension);
    private readonly Block _units = arena.Block(dimension);

    /// <summary>The largest magnitude of each gradient component since <see cref="Forget"/>.</summary>
    public ReadOnlySpan<double> Steepness => _recent.Span;

    /// <summary>Each variable's unit as of the last <see cref="Equilibrate"/>. The steepest has 1.</summary>
    public ReadOnlySpan<double> Units => _units.Span;

    public void Forget() => _recent.Span.Clear();

    public void Observe(ReadOnlySpan<double> gradient) => Vectors.MaxMagnitudes(gradient, _recent.Span);

    /// <summary>Chooses the units. Slopes far above those of this gradient, such as a steep start's, no longer count in full.</summary>
    public void Equilibrate(ReadOnlySpan<double> gradient)
    {
        Span<double> steepness = _recent.Span;
        Observe(gradient);
        System.Numerics.Tensors.TensorPrimitives.Min(steepness, Recall * Vectors.MaxMagnitude(gradient), steepness);
        Span<double> units = _units.Span;
        double level = Vectors.MaxMagnitude(steepness) / Slack;
        for (int i = 0; i < units.Length; i++)
            units[i] = steepness[i] > 0 && steepness[i] < level ? Math.Min(level / steepness[i], LargestUnit) : 1;
    }

    /// <summary>The Euclidean length of a point or step, in <see cref="Units"/>.</summary>
    public double Length(ReadOnlySpan<double> x, Span<double> scratch)
    {
        System.Numerics.Tensors.TensorPrimitives.Divide(x, Units, scratch);
        return Vectors.Norm(scratch);
    }
}
