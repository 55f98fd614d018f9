using System.Runtime.CompilerServices;

namespace GradientSampling.Problems;

internal static class Scalars
{
    /// <summary>The slope of the absolute value, taken as +1 at 0.</summary>
    public static double Sign(double value) => 2 * Indicator(value >= 0) - 1;

    /// <summary>1 or 0, without a branch: near a solution, the side of each kink is unpredictable.</summary>
    public static double Indicator(bool holds) => Unsafe.BitCast<bool, byte>(holds);

    public static double Square(double value) => value * value;

    /// <summary>The vector whose entry i is <paramref name="entry"/>(i), computed in order.</summary>
    public static double[] Tabulate(int length, Func<int, double> entry) => [.. Enumerable.Range(0, length).Select(entry)];
}
