namespace GradientSampling;

/// <summary>Takes values without gradients, at the points of one round: for differences, and to measure noise.</summary>
internal sealed class Readings(Arena arena, int dimension, int samples, Oracle oracle, Region region, NonlinearRows rows, Incumbent incumbent)
{
    /// <summary>A round has room for this many points at least.</summary>
    public const int LeastRound = 7;

    private readonly Point _probe = new(arena, dimension, rows.Count);

    public Round Round { get; } = new(arena, dimension, Math.Max(LeastRound, Round.CapacityFor(dimension, dimension + 1L, samples)), hasGradients: false);

    /// <summary>Starts on the points of the round.</summary>
    public void Begin()
    {
        if (!oracle.HasGradient)
            oracle.Prefetch(Round);
    }

    /// <summary>Evaluates a point of the round. What is not wanted, or lies beyond the budget, is NaN.</summary>
    /// <returns>The values, valid until the next reading.</returns>
    public Point Take(int index, bool wantsValue, bool wantsRows)
    {
        double value = double.NaN;
        Round[index].CopyTo(_probe.X);
        bool isFinite = Vectors.AllFinite(_probe.X);
        bool wasCalled = wantsValue && isFinite && oracle.TryCall(Round, index, oracle.HasGradient ? _probe.Gradient : [], out value);
        bool hasRows = rows.Count == 0 || (wantsRows && isFinite && rows.TryEvaluate(_probe));
        _probe.Value = value;
        if (!hasRows)
            _probe.Rows.Fill(double.NaN);
        if (!wasCalled || !hasRows || !region.Rows.Hold(_probe.X))
            return _probe;

        _probe.TouchesBound = region.Box.Clamp(_probe.X);
        incumbent.Offer(_probe);
        if (oracle.HasGradient && rows.HasJacobian)
        {
            _probe.IsUsable = Vectors.AllFinite(_probe.Gradient) && Vectors.AllFinite(_probe.Jacobian);
            incumbent.Complete(_probe);
        }

        return _probe;
    }
}
