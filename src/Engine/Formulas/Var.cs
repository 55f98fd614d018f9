using System.Globalization;

namespace GradientSampling;

/// <summary>A number in a <see cref="Formula"/>. It computes as a <see cref="double"/> does, and remembers how it depends on the variables.</summary>
/// <remarks>
/// Comparisons see only the value. A <see cref="Var"/> that depends on the variables belongs to one call of its formula: if it
/// reaches another call's gradient, or is combined on another thread, an <see cref="InvalidOperationException"/> is thrown.
/// </remarks>
public readonly partial struct Var
{
    // A Var is a function of one entry of the tape, and carries its derivative in that entry. So a function of one
    // argument, or arithmetic with a constant, only scales the slope. The tape is written where two entries meet.
    private const long NoEntry = 0;

    [MethodImpl(Compile.Inline)]
    internal Var(double value, double slope, long entry)
    {
        Value = value;
        Slope = slope;
        Entry = entry;
    }

    /// <summary>The plain number. Whatever is computed from it counts as a constant.</summary>
    public double Value { get; }

    internal double Slope { get; }

    internal long Entry { get; }

    internal bool IsConstant => Entry == NoEntry;

    /// <summary>A constant.</summary>
    [MethodImpl(Compile.Inline)]
    public static implicit operator Var(double value) => new(value, 0, NoEntry);

    /// <summary>x itself.</summary>
    public static Var operator +(Var x) => x;

    /// <summary>The negation.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator -(Var x) => new(-x.Value, -x.Slope, x.Entry);

    /// <summary>The sum.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator +(Var x, Var y) => Join(x.Value + y.Value, x.Entry, x.Slope, y.Entry, y.Slope);

    /// <summary>The sum.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator +(Var x, double y) => new(x.Value + y, x.Slope, x.Entry);

    /// <summary>The sum.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator +(double x, Var y) => new(x + y.Value, y.Slope, y.Entry);

    /// <summary>The difference.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator -(Var x, Var y) => Join(x.Value - y.Value, x.Entry, x.Slope, y.Entry, -y.Slope);

    /// <summary>The difference.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator -(Var x, double y) => new(x.Value - y, x.Slope, x.Entry);

    /// <summary>The difference.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator -(double x, Var y) => new(x - y.Value, -y.Slope, y.Entry);

    /// <summary>The product.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator *(Var x, Var y) => Chain(x.Value * y.Value, x, y.Value, y, x.Value);

    /// <summary>The product.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator *(Var x, double y) => Chain(x.Value * y, x, y);

    /// <summary>The product.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator *(double x, Var y) => Chain(x * y.Value, y, x);

    /// <summary>The quotient.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator /(Var x, Var y)
    {
        double quotient = x.Value / y.Value;
        return Chain(quotient, x, 1 / y.Value, y, -quotient / y.Value);
    }

    /// <summary>The quotient.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator /(Var x, double y) => Chain(x.Value / y, x, 1 / y);

    /// <summary>The quotient.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var operator /(double x, Var y)
    {
        double quotient = x / y.Value;
        return Chain(quotient, y, -quotient / y.Value);
    }

    /// <summary>Compares the values.</summary>
    public static bool operator ==(Var x, Var y) => x.Value == y.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator !=(Var x, Var y) => x.Value != y.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator <(Var x, Var y) => x.Value < y.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator <=(Var x, Var y) => x.Value <= y.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >(Var x, Var y) => x.Value > y.Value;

    /// <summary>Compares the values.</summary>
    public static bool operator >=(Var x, Var y) => x.Value >= y.Value;

    /// <inheritdoc/>
    public bool Equals(Var other) => Value.Equals(other.Value);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Var other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => Value.GetHashCode();

    /// <summary>The value, as a <see cref="double"/> prints it.</summary>
    public override string ToString() => Value.ToString(CultureInfo.CurrentCulture);

    /// <summary>A function of x, from its value and derivative.</summary>
    [MethodImpl(Compile.Inline)]
    private static Var Chain(double value, Var x, double dx) => new(value, ChainRule.Times(dx, x.Slope), x.Entry);

    /// <summary>A function of x and y, from its value and partial derivatives.</summary>
    [MethodImpl(Compile.Inline)]
    private static Var Chain(double value, Var x, double dx, Var y, double dy) =>
        Join(value, x.Entry, ChainRule.Times(dx, x.Slope), y.Entry, ChainRule.Times(dy, y.Slope));

    /// <summary>A function of two entries of the tape. A constant's slope is zero, so it may be added.</summary>
    [MethodImpl(Compile.Inline)]
    private static Var Join(double value, long left, double leftSlope, long right, double rightSlope)
    {
        // Read before the branch, so that the compiler can look the thread up once for a whole expression.
        Tape? tape = Tape.Running;
        double slope = leftSlope + rightSlope;
        long entry = left | right;
        if (left != right && left != NoEntry && right != NoEntry)
            (slope, entry) = (1, Tape.Join(tape, left, leftSlope, right, rightSlope));
        return new(value, slope, entry);
    }
}
