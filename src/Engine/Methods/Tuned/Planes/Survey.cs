namespace GradientSampling;

/// <summary>One gradient may hide how steep a variable is, so the first few trials of a cold solve may still change the units.</summary>
internal sealed class Survey(Scales scales, Curvature curvature, Bundle bundle)
{
    /// <summary>Each gradient lets the units differ by up to this many times more.</summary>
    public const double UnitGrowth = 1e3;

    private const int Calls = 4;

    private int _calls;

    public bool IsOver => _calls == Calls;

    public void Begin(bool isWanted) => _calls = isWanted ? 0 : Calls;

    /// <returns>Whether the units have changed, and W with them.</returns>
    public bool Revises(Point trial)
    {
        if (IsOver || !scales.Equilibrate(trial, Math.Pow(UnitGrowth, ++_calls + 1)))
            return false;

        curvature.Reset(wantsFactor: curvature.Basis is not null);
        bundle.Use(curvature.W, hasBoundWalls: true);
        return true;
    }
}
