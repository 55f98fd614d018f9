namespace GradientSampling;

/// <summary>Adapts the reach t to how well the planes foretell the gain (Kiwiel, "Proximity control in bundle methods", 1990).</summary>
internal struct ReachRule
{
    // The more planes meet, the more null steps it takes to find them, and the longer t is left alone.
    private const int ColumnsPerWait = 3;
    private const int LongestWait = 6;
    private const double Growth = 1.5;
    private const double LargestFactor = 10;
    private const double GoodShare = 0.5;

    // Moves in a row since t changed or, if negative, null steps.
    private int _streak;

    /// <summary>The share of the step at which a parabola through the promise and the gain has its minimum.</summary>
    public static double BestShare(double gainShare) => Math.Clamp(1 / (2 * Math.Max(0, 1 - gainShare)), 1 / LargestFactor, LargestFactor);

    /// <returns>The factor for t.</returns>
    public double AfterMove(double gainShare)
    {
        double factor = gainShare >= GoodShare && _streak > 0 ? BestShare(gainShare) : _streak > 1 ? Growth : 1;
        _streak = factor == 1 ? Math.Max(_streak + 1, 1) : 1;
        return factor;
    }

    /// <param name="gainShare">The gain over the promise.</param>
    /// <param name="isFarPlane">The new plane's error exceeds the promise, so it says little about the centre.</param>
    /// <param name="columns">How many planes carry weight.</param>
    /// <returns>The factor for t.</returns>
    public double AfterNullStep(double gainShare, bool isFarPlane, int columns)
    {
        double factor = isFarPlane && _streak < -Math.Min(LongestWait, columns / ColumnsPerWait) ? BestShare(gainShare) : 1;
        _streak = factor == 1 ? Math.Min(_streak - 1, -1) : -1;
        return factor;
    }
}
