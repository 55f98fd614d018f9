namespace GradientSampling.Problems;

/// <summary>The limits of one row.</summary>
internal readonly record struct Limit(double Lower, double Upper, double Unit = 1)
{
    public static Limit AtMost(double upper) => new(double.NegativeInfinity, upper);

    public static Limit AtLeast(double lower) => new(lower, double.PositiveInfinity);

    public static Limit Exactly(double value) => new(value, value);

    /// <summary>The limits of the same row after it is multiplied by a positive factor.</summary>
    public Limit Times(double factor) => new(factor * Lower, factor * Upper, factor * Unit);
}
