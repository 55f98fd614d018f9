namespace GradientSampling;

/// <summary>The limits of double precision.</summary>
internal static class Rounding
{
    /// <summary>The spacing of doubles at 1. <see cref="double.Epsilon"/> is something else.</summary>
    public const double Unit = 2.220446049250313e-16;

    /// <summary>A change of this size in a quantity of the given size may be rounding alone.</summary>
    public static double Noise(double size) => 4 * Unit * Math.Abs(size);
}
