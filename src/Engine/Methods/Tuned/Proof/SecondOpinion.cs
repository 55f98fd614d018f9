namespace GradientSampling;

/// <summary>
/// Differences can cancel by their errors alone, so their certificate needs a witness. This is a second descent from
/// a little way off, where the steps are long and the errors others. It must come back to the same value.
/// </summary>
internal sealed class SecondOpinion(Arena arena, Point current, Descent descent, Restarts restarts, ValueChecks checks, Evaluator evaluator, StoppingTest stop, Budget budget)
{
    // In strides of each variable.
    private const double Distance = 0.02;

    // Two runs end this many worthwhile gains apart at most, if both have converged.
    private const double Agreement = 10;

    private readonly NonlinearRows _rows = evaluator.Rows;
    private readonly Point _first = new(arena, current.X.Length, evaluator.Rows.Count);
    private readonly Block _apart = arena.Block(current.X.Length);
    private double _confirmed;

    public void Begin() => _confirmed = double.PositiveInfinity;

    /// <returns><see cref="Verdict.Proof"/> if the best value stands.</returns>
    public Verdict Ask()
    {
        Point best = evaluator.Best;
        if (!evaluator.Differences.AreInUse || best.Value >= _confirmed - (Agreement * stop.WorthwhileGain))
            return Verdict.Proof;

        // Noise may have stopped the descent, or have fallen since it was measured.
        if (!evaluator.Oracle.HasGradient && evaluator.MeasureNoise(current) is < 0.1 or > 10)
            return Verdict.WayDown;

        _first.CopyFrom(best);
        restarts.StepAside(Distance);
        descent.Rerun(_rows.Merit(current) - _rows.Merit(_first));
        descent.Run();
        if (budget.IsSpent)
            return Verdict.Nothing;

        // Runs that end apart lie in a valley, and the line through them shows its slope.
        double lead = _rows.Merit(current) - _rows.Merit(_first);
        Point lower = lead > 0 ? _first : current, higher = lead > 0 ? current : _first;
        Vectors.AddScaled(lower.X, -1, higher.X, _apart.Span);
        if (stop.Extent(_apart.Span) > Agreement)
            checks.FollowRay(lower, _apart.Span, 0);
        if (_rows.Merit(best) < _rows.Merit(_first) - (Agreement * stop.WorthwhileGain))
            return Verdict.WayDown;
        if (!(lead <= Agreement * stop.WorthwhileGain))
            return Verdict.Nothing;

        _confirmed = best.Value;
        return Verdict.Proof;
    }
}
