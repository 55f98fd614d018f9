using System.Numerics.Tensors;

namespace GradientSampling;

/// <summary>How steep the function has been along each variable, and the units that make all about equally steep.</summary>
internal sealed class Scales(Arena arena, int dimension, Sizes sizes)
{
    // Variables within this factor of the steepest keep their units.
    private const double Slack = 10;

    // Slopes count up to this many times the present gradient's largest, so that a steep start is forgotten.
    private const double Recall = 100;

    private readonly Block _steepness = arena.Block(dimension);
    private readonly Block _scratch = arena.Block(dimension);

    /// <summary>The largest magnitude that each component of the gradient has had.</summary>
    public ReadOnlySpan<double> Steepness => _steepness.Span;

    public Block UnitBlock { get; } = arena.Block(dimension);

    /// <summary>Each variable's unit as of the last <see cref="Equilibrate"/>. The steepest has 1, or its stated size.</summary>
    public ReadOnlySpan<double> Units => UnitBlock.Span;

    /// <summary>The <see cref="Length"/> of the variables' typical sizes.</summary>
    public double TypicalLength { get; private set; }

    public void Begin(ReadOnlySpan<double> gradient)
    {
        _steepness.Span.Clear();
        UnitBlock.Span.Clear();
        Observe(gradient);
    }

    [MethodImpl(Compile.Inline)]
    public void Observe(ReadOnlySpan<double> gradient) => Vectors.MaxMagnitudes(gradient, _steepness.Span);

    /// <summary>Chooses the units, at a point with this gradient.</summary>
    /// <param name="gradient">The gradient.</param>
    /// <param name="largestGrowth">The most by which flatness may enlarge a unit.</param>
    /// <returns>Whether some unit has changed by much.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Equilibrate(ReadOnlySpan<double> gradient, double largestGrowth = 1e40)
    {
        Observe(gradient);
        Span<double> steepness = _steepness.Span, units = UnitBlock.Span;
        ReadOnlySpan<double> stated = sizes.AreStated ? sizes.Typical : [];
        double now = 0, ever = 0;
        for (int i = 0; i < units.Length; i++)
        {
            double unit = stated.IsEmpty ? 1 : stated[i];
            (now, ever) = (double.MaxNative(now, Math.Abs(gradient[i]) * unit), double.MaxNative(ever, steepness[i] * unit));
        }

        double ceiling = now > 0 ? Recall * now : ever, level = Math.Min(ceiling, ever) / Slack;
        bool hasChanged = false;
        for (int i = 0; i < units.Length; i++)
        {
            double unit = stated.IsEmpty ? 1 : stated[i], slope = steepness[i] * unit;
            if (slope > ceiling)
                steepness[i] = ceiling / unit;
            else if (slope > 0 && slope < level)
                unit *= Math.Min(level / slope, largestGrowth);
            hasChanged |= unit > 3 * units[i] || units[i] > 3 * unit;
            units[i] = unit;
        }

        TypicalLength = Length(sizes.Typical);
        return hasChanged;
    }

    /// <summary>The Euclidean length of a point or step, in <see cref="Units"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public double Length(ReadOnlySpan<double> x)
    {
        TensorPrimitives.Divide(x, Units, _scratch.Span);
        return Vectors.Norm(_scratch.Span);
    }

    /// <summary>The Euclidean norm of a gradient, in <see cref="Units"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public double Slope(ReadOnlySpan<double> gradient)
    {
        Vectors.Multiply(gradient, Units, _scratch.Span);
        return Vectors.Norm(_scratch.Span);
    }

    /// <summary>The length in <see cref="Units"/> that the variables have at x; zero if nothing tells.</summary>
    public double Size(ReadOnlySpan<double> x) => sizes.AreStated ? TypicalLength : Math.Max(TypicalLength, Length(x));
}
