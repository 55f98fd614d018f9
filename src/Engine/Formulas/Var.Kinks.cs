namespace GradientSampling;

// Every tie goes to the piece that wins a little way along one fixed direction. Since all ties of a formula
// use the same direction, the pieces chosen are active together, and the gradient is a limit of true gradients.
public readonly partial struct Var
{
    /// <summary>|x|.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Abs(Var value)
    {
        double side = value.Value == 0 ? TangentOf(value.Slope, value.Entry) : value.Value;
        return new(Math.Abs(value.Value), double.CopySign(1, side) * value.Slope, value.Entry);
    }

    /// <summary>The larger of x and y, or NaN if either is.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Max(Var x, Var y)
    {
        bool takesX = x.Value == y.Value ? TangentOf(x.Slope, x.Entry) >= TangentOf(y.Slope, y.Entry) : x.Value > y.Value;
        return new(Math.Max(x.Value, y.Value), takesX ? x.Slope : y.Slope, takesX ? x.Entry : y.Entry);
    }

    /// <summary>The smaller of x and y, or NaN if either is.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Min(Var x, Var y) => -Max(-x, -y);

    /// <summary>The largest of the numbers, or NaN if any is.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Var Max(params ReadOnlySpan<Var> numbers) => LargestTimes(1, numbers);

    /// <summary>The smallest of the numbers, or NaN if any is.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public static Var Min(params ReadOnlySpan<Var> numbers) => -LargestTimes(-1, numbers);

    /// <summary>The number from <paramref name="min"/> to <paramref name="max"/> that is nearest to <paramref name="value"/>.</summary>
    /// <exception cref="ArgumentException"><paramref name="min"/> exceeds <paramref name="max"/>.</exception>
    public static Var Clamp(Var value, Var min, Var max)
    {
        Require.That(!(min > max), min.Value, "at most max", nameof(min));
        return Min(Max(value, min), max);
    }

    /// <summary>√(x² + y²), also where the squares overflow or underflow.</summary>
    public static Var Hypot(Var x, Var y)
    {
        double length = double.Hypot(x.Value, y.Value);
        if (length != 0)
            return Chain(length, x, x.Value / length, y, y.Value / length);

        double dx = TangentOf(x.Slope, x.Entry), dy = TangentOf(y.Slope, y.Entry), rate = double.Hypot(dx, dy);
        return rate == 0 ? 0 : Chain(0, x, dx / rate, y, dy / rate);
    }

    private static Var LargestTimes(double sign, ReadOnlySpan<Var> numbers)
    {
        Require.That(numbers.Length > 0, numbers.Length, "at least 1");
        Var largest = sign * numbers[0];
        foreach (Var number in numbers[1..])
            largest = Max(largest, sign * number);
        return largest;
    }

    /// <summary>A number's derivative along the direction that breaks ties. A whole <see cref="Var"/> would be passed through memory.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double TangentOf(double slope, long entry) => entry == NoEntry ? 0 : ChainRule.Times(slope, Tape.Current.Tangents(entry, 1)[0]);
}
