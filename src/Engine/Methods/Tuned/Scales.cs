using System.Numerics.Tensors;

namespace GradientSampling;

/// <summary>How steep the function has been along each variable, and the units that make all about equally steep.</summary>
internal sealed class Scales(Arena arena, int dimension, Sizes sizes)
{
    // Variables within this factor of the steepest keep their units.
    private const double Slack = 10;

    // Slopes count up to this many times the present gradient's largest, so that a steep start is forgotten.
    private const double Recall = 100;

    private readonly Block<double> _steepness = arena.Block(dimension);
    private readonly Block<double> _forgotten = arena.Block(dimension);
    private readonly Block<double> _scratch = arena.Block(dimension);

    /// <summary>The largest magnitude that each component of the gradient has had.</summary>
    public ReadOnlySpan<double> Steepness => _steepness.Span;

    /// <summary>The same for one variable, including slopes that the units have since forgotten.</summary>
    public double Steepest(int index) => double.MaxNative(_steepness.Span[index], _forgotten.Span[index]);

    public Block<double> UnitBlock { get; } = arena.Block(dimension);

    /// <summary>Each variable's unit as of the last <see cref="Equilibrate"/>. The steepest has 1, or its stated size.</summary>
    public ReadOnlySpan<double> Units => UnitBlock.Span;

    /// <summary>The <see cref="Length"/> of the variables' typical sizes.</summary>
    public double TypicalLength { get; private set; }

    public void Begin(Point start)
    {
        _steepness.Span.Clear();
        _forgotten.Span.Clear();
        UnitBlock.Span.Clear();
        Include(start);
    }

    /// <summary>A blurred gradient may hold nothing but noise, and does not count.</summary>
    [MethodImpl(Compile.Inline)]
    public void Observe(Point point)
    {
        if (!point.IsBlurred)
            Include(point);
    }

    /// <summary>Notes a slope that no gradient has shown.</summary>
    public void Learn(int index, double slope) => _steepness.Span[index] = Math.Max(_steepness.Span[index], slope);

    /// <summary>Chooses the units, at a point.</summary>
    /// <param name="point">The point.</param>
    /// <param name="largestGrowth">The most by which flatness may enlarge a unit.</param>
    /// <returns>Whether some unit has changed by much.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Equilibrate(Point point, double largestGrowth = 1e40)
    {
        Observe(point);
        Span<double> steepness = _steepness.Span, units = UnitBlock.Span;
        ReadOnlySpan<double> gradient = point.Gradient, stated = sizes.AreStated ? sizes.Typical : [];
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
                (_forgotten.Span[i], steepness[i]) = (Steepest(i), ceiling / unit);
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

    /// <summary>How much the value could change over a step, at the <see cref="Steepest"/> slopes.</summary>
    public double Change(ReadOnlySpan<double> step)
    {
        TensorPrimitives.Max(Steepness, _forgotten.Span, _scratch.Span);
        Vectors.Multiply(step, _scratch.Span, _scratch.Span);
        return Vectors.Norm(_scratch.Span);
    }

    /// <summary>The length in <see cref="Units"/> that the variables have at x; zero if nothing tells.</summary>
    public double Size(ReadOnlySpan<double> x) => sizes.AreStated ? TypicalLength : Math.Max(TypicalLength, Length(x));

    /// <summary>A variable that the objective hardly feels may be steep in a row. So each row counts as though it were as steep as the objective.</summary>
    [MethodImpl(Compile.Hot)]
    private void Include(Point point)
    {
        Vectors.MaxMagnitudes(point.Gradient, _steepness.Span);
        for (int row = 0; row < point.Rows.Length; row++)
        {
            double factor = Vectors.MaxMagnitude(point.Gradient) / Vectors.MaxMagnitude(point.RowGradient(row));
            Vectors.Scale(double.IsNormal(factor) ? factor : 0, point.RowGradient(row), _scratch.Span);
            Vectors.MaxMagnitudes(_scratch.Span, _steepness.Span);
        }
    }
}
