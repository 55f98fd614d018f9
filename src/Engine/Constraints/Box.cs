using System.Numerics;

namespace GradientSampling;

/// <summary>The bounds on the variables.</summary>
internal sealed class Box(Arena arena, int dimension)
{
    private readonly Block<double> _lower = arena.Block(dimension);
    private readonly Block<double> _upper = arena.Block(dimension);

    /// <summary>Whether any bound is finite. If not, <see cref="Lower"/> and <see cref="Upper"/> must not be read.</summary>
    public bool IsBounded { get; private set; }

    public ReadOnlySpan<double> Lower => _lower.Span;

    public ReadOnlySpan<double> Upper => _upper.Span;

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

    /// <summary>The step, turned round if some multiples of it would leave the box and the other side has more room.</summary>
    public double Inward(int index, double x, double step, double multiples)
    {
        double ahead = Math.Abs(Clamp(index, x + (multiples * step)) - x), behind = Math.Abs(Clamp(index, x - (multiples * step)) - x);
        return ahead < behind / 2 ? -step : step;
    }

    public bool Touches(int index, double x) => IsBounded && (x == Lower[index] || x == Upper[index]);

    /// <summary>Whether descent along this gradient component meets a bound within <paramref name="reach"/> of x.</summary>
    public bool Blocks(int index, double x, double gradient, double reach) =>
        IsBounded && (gradient > 0 ? x - Lower[index] <= reach : gradient < 0 && Upper[index] - x <= reach);

    /// <summary>Zeroes the components of a gradient that push against a bound within <paramref name="reach"/> of x.</summary>
    /// <returns>What they could gain over the room to those bounds.</returns>
    public double Project(ReadOnlySpan<double> x, double reach, Span<double> gradient)
    {
        double gain = 0;
        for (int i = 0; i < x.Length && IsBounded; i++)
        {
            if (Blocks(i, x[i], gradient[i], reach))
                (gain, gradient[i]) = (gain + (gradient[i] * (x[i] - (gradient[i] > 0 ? Lower[i] : Upper[i]))), 0);
        }

        return gain;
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
