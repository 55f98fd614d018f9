namespace GradientSampling;

/// <summary>Watches the subproblem's norm over null steps, and tells when probes miss and when to give up.</summary>
internal sealed class Patience(SampleSet samples)
{
    /// <summary>The size of a round of uniform samples.</summary>
    public const int UniformRound = 4;

    private const int LeastWait = 20;
    private const int WaitPerColumn = 2;
    private const int CutsPerCapacity = 3;
    private const int MaxMisses = 8;

    private int _misses;
    private long _cuts;
    private long _deadline;
    private double _leastNorm;
    private double _milestone;

    public void Begin()
    {
        _cuts = _misses = 0;
        Renew();
    }

    /// <summary>The ball or the metric is new, so earlier norms set no standard.</summary>
    public void Renew() => _leastNorm = _milestone = double.PositiveInfinity;

    /// <summary>The next norm may be larger through no fault of the probe.</summary>
    public void Excuse() => _leastNorm = double.PositiveInfinity;

    /// <summary>Notes a null step.</summary>
    /// <returns>How many uniform samples to draw; null if more cuts are unlikely to help.</returns>
    public int? CountCut()
    {
        // While pieces are still being found, the squared norm halves as their number doubles.
        double norm = samples.Subproblem.SquaredNorm;
        if (norm < _milestone / 2)
            (_milestone, _deadline) = (norm, _cuts + LeastWait + (WaitPerColumn * samples.Subproblem.Support.Length));
        if (++_cuts > Math.Min(_deadline, LeastWait + ((long)CutsPerCapacity * samples.Gradients.Capacity)))
            return null;

        bool hasCut = norm > 0 && norm < _leastNorm * (1 - 1e-9);
        _leastNorm = Math.Min(_leastNorm, norm);
        return hasCut ? 0 : ++_misses <= MaxMisses ? UniformRound : null;
    }
}
