using System.Numerics;

namespace GradientSampling;

/// <summary>The bounds on the variables.</summary>
internal sealed class Box(Arena arena, int dimension)
{
    private readonly Block _lower = arena.Block(dimension);
    private readonly Block _upper = arena.Block(dimension);

    /// <summary>Whether any bound is finite. If not, <see cref="Lower"/> and <see cref="Upper"/> must not be read.</summary>
    public bool IsBounded { get; private set; }

    public ReadOnlySpan<double> Lower => _lower.Span;

    public ReadOnlySpan<double> Upper => _upper.Span;

    /// <summary>Checks the bounds, and says whether any is finite.</summary>
    public static bool Validate(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int dimension)
    {
        Require.Length(lower, dimension);
        Require.Length(upper, dimension);
        bool anyFinite = false;
        for (int i = 0; i < dimension; i++)
        {
            if (!(lower[i] < double.PositiveInfinity))
                throw Invalid(nameof(lower), lower[i], i, "a number or negative infinity");
            if (!(upper[i] > double.NegativeInfinity))
                throw Invalid(nameof(upper), upper[i], i, "a number or positive infinity");
            if (lower[i] > upper[i])
                throw Invalid(nameof(lower), lower[i], i, FormattableString.Invariant($"at most upper[{i}], {upper[i]}"));
            anyFinite |= double.IsFinite(lower[i]) || double.IsFinite(upper[i]);
        }

        return anyFinite;
    }

    public void Set(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        lower.CopyTo(_lower.Span);
        upper.CopyTo(_upper.Span);
        IsBounded = true;
    }

    public void Clear() => IsBounded = false;

    /// <summary>Moves a point onto the box.</summary>
    /// <returns>Whether it then lies on a bound.</returns>
    public bool Clamp(Span<double> x)
    {
        if (!IsBounded || IsInterior(x))
            return false;

        Vectors.Clamp(Lower, Upper, x);
        return true;
    }

    public double Clamp(int index, double x) => IsBounded ? Math.Clamp(x, Lower[index], Upper[index]) : x;

    public bool Touches(int index, double x) => IsBounded && (x == Lower[index] || x == Upper[index]);

    /// <summary>Whether descent along this gradient component meets a bound within <paramref name="reach"/> of x.</summary>
    public bool Blocks(int index, double x, double gradient, double reach) =>
        IsBounded && (gradient > 0 ? x - Lower[index] <= reach : gradient < 0 && Upper[index] - x <= reach);

    /// <summary>Zeroes the components of a gradient that push against a bound within <paramref name="reach"/> of x.</summary>
    public void Project(ReadOnlySpan<double> x, double reach, Span<double> gradient)
    {
        if (!IsBounded)
            return;
        for (int i = 0; i < x.Length; i++)
        {
            if (Blocks(i, x[i], gradient[i], reach))
                gradient[i] = 0;
        }
    }

    /// <summary>The largest magnitude that <see cref="Project"/> would leave in a gradient.</summary>
    [MethodImpl(Compile.Hot)]
    public double LargestProjected(ReadOnlySpan<double> x, double reach, ReadOnlySpan<double> gradient)
    {
        if (!IsBounded)
            return Vectors.MaxMagnitude(gradient);

        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (!Blocks(i, x[i], gradient[i], reach))
                largest = Math.Max(largest, Math.Abs(gradient[i]));
        }

        return largest;
    }

    private static ArgumentException Invalid(string name, double value, int index, string rule) =>
        new(FormattableString.Invariant($"{name}[{index}] is {value}; the bound at index {index} must be {rule}."), name);

    // Vectorized, because it is all that bounds cost while none of them binds.
    private bool IsInterior(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> lower = Lower, upper = Upper;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> lanes = new(x[i..]);
            if (!Vector.GreaterThanAll(lanes, new(lower[i..])) || !Vector.LessThanAll(lanes, new(upper[i..])))
                return false;
        }

        while (i < x.Length && lower[i] < x[i] && x[i] < upper[i])
            i++;
        return i == x.Length;
    }
}
