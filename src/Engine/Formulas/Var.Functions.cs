namespace GradientSampling;

// The smooth functions: each is its value and its derivative.
public readonly partial struct Var
{
    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046;

    /// <summary>x to the power y.</summary>
    public static Var Pow(Var x, Var y)
    {
        if (y.IsConstant && y.Value == 2)
            return x * x;

        // A division is cheaper than a second power, where it loses nothing.
        double power = Math.Pow(x.Value, y.Value);
        double lowerPower = double.IsNormal(power) ? power / x.Value : Math.Pow(x.Value, y.Value - 1);
        return Chain(power, x, ChainRule.Times(y.Value, lowerPower), y, y.IsConstant ? 0 : ChainRule.Times(power, Math.Log(x.Value)));
    }

    /// <summary>The square root. Its slope at zero is infinite.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Sqrt(Var x)
    {
        double root = Math.Sqrt(x.Value);
        return Chain(root, x, 0.5 / Math.Abs(root));
    }

    /// <summary>The cube root.</summary>
    public static Var Cbrt(Var x)
    {
        double root = Math.Cbrt(x.Value);
        return Chain(root, x, 1 / (3 * root * root));
    }

    /// <summary>The n-th root.</summary>
    public static Var RootN(Var x, int n)
    {
        double root = double.RootN(x.Value, n);
        return Chain(root, x, Math.Pow(root, 1.0 - n) / n);
    }

    /// <summary>e to the power x.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Exp(Var x)
    {
        double power = Math.Exp(x.Value);
        return Chain(power, x, power);
    }

    /// <summary>The natural logarithm.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Log(Var x) => Chain(Math.Log(x.Value), x, 1 / x.Value);

    /// <summary>The logarithm to base 2.</summary>
    public static Var Log2(Var x) => Chain(Math.Log2(x.Value), x, 1 / (Ln2 * x.Value));

    /// <summary>The logarithm to base 10.</summary>
    public static Var Log10(Var x) => Chain(Math.Log10(x.Value), x, 1 / (Ln10 * x.Value));

    /// <summary>The sine of an angle in radians.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Sin(Var x)
    {
        (double sin, double cos) = Math.SinCos(x.Value);
        return Chain(sin, x, cos);
    }

    /// <summary>The cosine of an angle in radians.</summary>
    [MethodImpl(Compile.Inline)]
    public static Var Cos(Var x)
    {
        (double sin, double cos) = Math.SinCos(x.Value);
        return Chain(cos, x, -sin);
    }

    /// <summary>The sine and the cosine, for the cost of one.</summary>
    public static (Var Sin, Var Cos) SinCos(Var x)
    {
        (double sin, double cos) = Math.SinCos(x.Value);
        return (Chain(sin, x, cos), Chain(cos, x, -sin));
    }

    /// <summary>The tangent of an angle in radians.</summary>
    public static Var Tan(Var x)
    {
        double tan = Math.Tan(x.Value);
        return Chain(tan, x, 1 + (tan * tan));
    }

    /// <summary>The inverse sine, in radians.</summary>
    public static Var Asin(Var x) => Chain(Math.Asin(x.Value), x, 1 / Math.Sqrt(OneLessSquare(x.Value)));

    /// <summary>The inverse cosine, in radians.</summary>
    public static Var Acos(Var x) => Chain(Math.Acos(x.Value), x, -1 / Math.Sqrt(OneLessSquare(x.Value)));

    /// <summary>The inverse tangent, in radians.</summary>
    public static Var Atan(Var x) => Chain(Math.Atan(x.Value), x, 1 / (1 + (x.Value * x.Value)));

    /// <summary>The angle of the point (x, y), from -π to π.</summary>
    public static Var Atan2(Var y, Var x)
    {
        double radius = double.Hypot(x.Value, y.Value);
        return Chain(Math.Atan2(y.Value, x.Value), y, x.Value / radius / radius, x, -y.Value / radius / radius);
    }

    /// <summary>The hyperbolic sine.</summary>
    public static Var Sinh(Var x) => Chain(Math.Sinh(x.Value), x, Math.Cosh(x.Value));

    /// <summary>The hyperbolic cosine.</summary>
    public static Var Cosh(Var x) => Chain(Math.Cosh(x.Value), x, Math.Sinh(x.Value));

    /// <summary>The hyperbolic tangent.</summary>
    public static Var Tanh(Var x)
    {
        // 1 - tanh² would cancel to zero in the tails.
        double sech = 1 / Math.Cosh(x.Value);
        return Chain(Math.Tanh(x.Value), x, sech * sech);
    }

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Var Asinh(Var x) => Chain(Math.Asinh(x.Value), x, 1 / double.Hypot(x.Value, 1));

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Var Acosh(Var x) => Chain(Math.Acosh(x.Value), x, 1 / (Math.Sqrt(x.Value - 1) * Math.Sqrt(x.Value + 1)));

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Var Atanh(Var x) => Chain(Math.Atanh(x.Value), x, 1 / OneLessSquare(x.Value));

    /// <summary>1 - x², without cancellation near ±1.</summary>
    private static double OneLessSquare(double x) => (1 - x) * (1 + x);
}
