using System.Numerics.Tensors;

namespace GradientSampling;

/// <summary>How steep the function has been along each variable, and the units that make all about equally steep.</summary>
internal sealed class Scales(Arena arena, int dimension)
{
    // Variables within this factor of the steepest keep their units.
    private const double Slack = 10;

    // Slopes count up to this many times the present gradient's largest, so that a steep start is forgotten.
    private const double Recall = 100;
    private const double LargestUnit = 1e40;

    private readonly Block _steepness = arena.Block(dimension);
    private readonly Block _units = arena.Block(dimension);
    private readonly Block _scratch = arena.Block(dimension);

    /// <summary>The largest magnitude that each component of the gradient has had.</summary>
    public ReadOnlySpan<double> Steepness => _steepness.Span;

    /// <summary>Each variable's unit as of the last <see cref="Equilibrate"/>. The steepest has 1.</summary>
    public ReadOnlySpan<double> Units => _units.Span;

    public void Begin(ReadOnlySpan<double> gradient)
    {
        _steepness.Span.Clear();
        Observe(gradient);
    }

    public void Observe(ReadOnlySpan<double> gradient) => Vectors.MaxMagnitudes(gradient, _steepness.Span);

    /// <summary>Chooses the units, at a point with this gradient.</summary>
    public void Equilibrate(ReadOnlySpan<double> gradient)
    {
        Observe(gradient);
        Span<double> steepness = _steepness.Span, units = _units.Span;
        double ceiling = Recall * Vectors.MaxMagnitude(gradient), level = Math.Min(ceiling, Vectors.MaxMagnitude(steepness)) / Slack;
        for (int i = 0; i < units.Length; i++)
        {
            steepness[i] = Math.Min(steepness[i], ceiling);
            units[i] = steepness[i] > 0 && steepness[i] < level ? Math.Min(level / steepness[i], LargestUnit) : 1;
        }
    }

    /// <summary>The Euclidean length of a point or step, in <see cref="Units"/>.</summary>
    public double Length(ReadOnlySpan<double> x)
    {
        TensorPrimitives.Divide(x, Units, _scratch.Span);
        return Vectors.Norm(_scratch.Span);
    }
}
