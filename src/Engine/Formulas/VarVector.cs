namespace GradientSampling;

/// <summary>
/// A vector in a <see cref="Formula"/>. An operation on it runs on vector kernels and is recorded whole, which is much faster than a loop.
/// Spans and arrays of <see cref="Var"/> or <see cref="double"/> convert to it, and the methods of <see cref="Var"/> reduce it to a number.
/// </summary>
/// <remarks>
/// It exists only within one call of a formula, and throws <see cref="InvalidOperationException"/> elsewhere.
/// Arithmetic goes entry by entry, and throws <see cref="ArgumentException"/> if two lengths differ.
/// </remarks>
public readonly struct VarVector
{
    // The entries are neighbours on the tape, which also keeps their values.
    private readonly long _first;
    private readonly bool _varies;

    /// <summary>A copy of some numbers.</summary>
    public VarVector(ReadOnlySpan<Var> entries)
        : this(Tape.Current.Gather(entries), entries.Length, varies: true)
    {
    }

    private VarVector(long first, int length, bool varies) => (_first, Length, _varies) = (first, length, varies);

    /// <summary>The number of entries.</summary>
    public int Length { get; }

    /// <summary>Valid until the tape next grows, so reserve every result first.</summary>
    internal Span<double> Values => Tape.Current.Values(_first, Length);

    /// <summary>The derivatives along the direction that breaks ties.</summary>
    internal ReadOnlySpan<double> Tangents => Tape.Current.Tangents(_first, Length);

    /// <summary>One entry.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such entry.</exception>
    public Var this[int index]
    {
        get
        {
            Require.That((uint)index < (uint)Length, index, "at least 0 and below the length of the vector");
            return new(Values[index], 1, _first + index);
        }
    }

    /// <summary>A copy of some numbers.</summary>
    public static implicit operator VarVector(ReadOnlySpan<Var> entries) => new(entries);

    /// <summary>A copy of some constants.</summary>
    public static implicit operator VarVector(ReadOnlySpan<double> data)
    {
        VarVector result = Reserve(data.Length);
        data.CopyTo(result.Values);
        return result;
    }

    /// <summary>-v[i].</summary>
    public static VarVector operator -(VarVector v) => -1 * v;

    /// <summary>u[i] + v[i].</summary>
    public static VarVector operator +(VarVector u, VarVector v) => AddScaled(u, 1, v);

    /// <summary>v[i] + a.</summary>
    public static VarVector operator +(VarVector v, Var a) => v + Repeat(a, v.Length);

    /// <summary>a + v[i].</summary>
    public static VarVector operator +(Var a, VarVector v) => v + a;

    /// <summary>u[i] - v[i].</summary>
    public static VarVector operator -(VarVector u, VarVector v) => AddScaled(u, -1, v);

    /// <summary>v[i] - a.</summary>
    public static VarVector operator -(VarVector v, Var a) => v + -a;

    /// <summary>a - v[i].</summary>
    public static VarVector operator -(Var a, VarVector v) => Repeat(a, v.Length) - v;

    /// <summary>u[i] v[i].</summary>
    public static VarVector operator *(VarVector u, VarVector v)
    {
        RequireSameLength(u, v);
        VarVector result = u.ScaledBy(v);
        result.DependOn(v, LinearMap.Diagonal(u.Slot));
        return result;
    }

    /// <summary>v[i] a.</summary>
    public static VarVector operator *(VarVector v, Var a) => v * Repeat(a, v.Length);

    /// <summary>a v[i].</summary>
    public static VarVector operator *(Var a, VarVector v) => v * a;

    /// <summary>v[i] times 1 / a.</summary>
    public static VarVector operator /(VarVector v, Var a) => v * (1 / a);

    private int Slot => Tape.Current.Slot(_first, Length);

    private Range Slots => Slot..(Slot + Length);

    /// <summary>A vector whose values are still to be written.</summary>
    internal static VarVector Reserve(int length, bool varies = false) => new(Tape.Current.Reserve(length), length, varies);

    internal static void RequireSameLength(VarVector u, VarVector v)
    {
        if (u.Length != v.Length)
            throw new ArgumentException($"The vectors have lengths {u.Length} and {v.Length}; they must have the same length.");
    }

    /// <summary>Records the derivative of this vector in one that it was computed from.</summary>
    internal void DependOn(VarVector argument, LinearMap jacobian)
    {
        if (argument._varies)
            Tape.Current.Add(Slots, argument.Slots, jacobian);
    }

    /// <summary>A function of this vector, from its value and gradient.</summary>
    internal Var Reduce(double value, VarVector slopes)
    {
        if (!_varies)
            return value;

        VarVector result = Reserve(1, varies: true);
        result.DependOn(this, LinearMap.Row(slopes.Slot));
        return new(value, 1, result._first);
    }

    /// <summary>The product, entry by entry, with factors that count as constants.</summary>
    internal VarVector ScaledBy(VarVector factors)
    {
        VarVector result = Reserve(Length, varies: true);
        Vectors.Multiply(Values, factors.Values, result.Values);
        result.DependOn(this, LinearMap.Diagonal(factors.Slot));
        return result;
    }

    private static VarVector AddScaled(VarVector u, double factor, VarVector v)
    {
        RequireSameLength(u, v);
        VarVector result = Reserve(u.Length, varies: true);
        Vectors.AddScaled(u.Values, factor, v.Values, result.Values);
        result.DependOn(u, LinearMap.Multiple(1));
        result.DependOn(v, LinearMap.Multiple(factor));
        return result;
    }

    private static VarVector Repeat(Var a, int length)
    {
        VarVector result = Reserve(length, varies: !a.IsConstant);
        result.Values.Fill(a.Value);
        if (!a.IsConstant)
        {
            VarVector slopes = Reserve(length);
            slopes.Values.Fill(a.Slope);
            result.DependOn(new(a.Entry, 1, varies: true), LinearMap.Column(slopes.Slot));
        }

        return result;
    }
}
