namespace GradientSampling;

/// <summary>How large each variable is: as the user states, or else as the start and the bounds suggest.</summary>
internal sealed class Sizes(Arena arena, int dimension, Box box)
{
    private readonly Block<double> _typical = arena.Block(dimension);

    public bool AreStated { get; private set; }

    /// <summary>Zero where nothing tells.</summary>
    public ReadOnlySpan<double> Typical => _typical.Span;

    /// <summary>States the sizes, or withdraws them if the span is empty.</summary>
    public void State(ReadOnlySpan<double> sizes)
    {
        sizes.CopyTo(_typical.Span);
        AreStated = !sizes.IsEmpty;
    }

    public void Begin(ReadOnlySpan<double> start)
    {
        Span<double> typical = _typical.Span;
        for (int i = 0; i < start.Length && !AreStated; i++)
        {
            // A wide box is often a mere safeguard, so only a narrow one counts.
            double width = box.IsBounded ? box.Upper[i] - box.Lower[i] : double.PositiveInfinity;
            typical[i] = start[i] != 0 ? Math.Min(Math.Abs(start[i]), width) : width < 1 ? width : 0;
        }
    }

    /// <summary>A variable's size when it has the value x. Zero if unknown.</summary>
    public double At(int index, double x) => AreStated ? Typical[index] : Math.Max(Math.Abs(x), Typical[index]);

    /// <summary>
    /// A distance along a variable that is neither negligible nor wild: its size, unless the objective would change
    /// by more than <paramref name="change"/> on the way, as it does where the origin is far off.
    /// </summary>
    public double Stride(int index, double x, double steepness, double change)
    {
        double size = At(index, x), distance = change / steepness;
        return !double.IsNormal(distance) ? (size > 0 ? size : 1) : size > 0 ? Math.Min(size, distance) : distance;
    }
}
