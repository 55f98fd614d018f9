namespace GradientSampling;

/// <summary>
/// Differences can cancel by their errors alone, so their certificate needs a witness. This is a second descent from
/// a little way off, where the steps are long and the errors others. It must come back to the same value.
/// </summary>
internal sealed class SecondOpinion(
    Arena arena, Point current, Descent descent, Restarts restarts, ValueChecks checks, Evaluator evaluator, Scales scales, StoppingTest stop, Budget budget)
{
    // In strides of each variable.
    private const double Distance = 0.02;

    // Two runs end this many worthwhile gains apart at most, if both have converged.
    private const double Agreement = 10;

    // A run has come back if it ends within this share of its start's distance. After a leap, if it ends less than this much farther off.
    private const double Return = 0.03;
    private const double Growth = 1.5;
    private const int MaxLeaps = 8;

    // A random step may miss a valley. Once one has been found, that chance is not taken.
    private const int OpinionsAfterValley = 3;

    private readonly NonlinearRows _rows = evaluator.Rows;
    private readonly Point _best = evaluator.Best;
    private readonly Point _first = new(arena, current.X.Length, evaluator.Rows.Count);
    private readonly Block _apart = arena.Block(current.X.Length);
    private double _confirmed;
    private int _opinions;

    private double Lead => _rows.Merit(current) - _rows.Merit(_first);

    public void Begin() => (_confirmed, _opinions) = (double.PositiveInfinity, 1);

    /// <returns><see cref="Verdict.Proof"/> if the best value stands.</returns>
    public Verdict Ask()
    {
        double agreement = Agreement * stop.WorthwhileGain;
        if (!evaluator.Differences.AreInUse || _best.Value >= _confirmed - agreement)
            return Verdict.Proof;

        // A function that has levelled out just above zero, to all the digits asked for, is a sum of squares or the like.
        if (_best.Value >= 0 && _best.Value <= stop.WorthwhileGain && _rows.Count == 0 && stop.IsFlat(current))
            return Verdict.Proof;

        // Noise may have stopped the descent, or have fallen since it was measured.
        if (!evaluator.Oracle.HasGradient && evaluator.MeasureNoise(current, scales.Steepness) is < 0.1 or > 10)
            return Verdict.WayDown;

        Verdict verdict = Verdict.Proof;
        for (int opinion = 0; opinion < _opinions && verdict == Verdict.Proof; opinion++)
            verdict = Descend(agreement);
        _confirmed = verdict == Verdict.Proof ? _best.Value : _confirmed;
        return verdict;
    }

    /// <summary>Runs that end apart lie in a valley. The line through them leads along it, to the start of another run.</summary>
    private Verdict Descend(double agreement)
    {
        double range = evaluator.Noise.Range(_best), rise = StepAside(agreement), leastApart = Return * Separate(current, _first);
        for (int leap = 0; leap <= MaxLeaps; leap++)
        {
            descent.Rerun(Lead);
            descent.Run();
            if (budget.IsSpent)
                return Verdict.Nothing;

            Point lower = Lead > 0 ? _first : current;
            double apart = Separate(lower, Lead > 0 ? current : _first), reached = 0;
            if (apart > leastApart || Lead > agreement)
                reached = Math.Max(checks.FollowRay(lower, _apart.Span, Math.Max(rise, Math.Min(apart, range))), ValueChecks.Expansion);
            if (_rows.Merit(_best) < _rows.Merit(_first) - agreement)
            {
                _opinions = leap > 0 ? OpinionsAfterValley : _opinions;
                return Verdict.WayDown;
            }

            if (!(Lead <= agreement))
                return Verdict.Nothing;
            if (reached == 0)
                break;

            leastApart = Growth * apart;
            Vectors.AddScaled(lower.X, reached, _apart.Span, current.X);
            evaluator.Differences.Focus(_first, rise);
            if (!evaluator.Evaluate(current))
                break;
        }

        return Verdict.Proof;
    }

    /// <returns>How far the value has risen, or should have.</returns>
    private double StepAside(double agreement)
    {
        _first.CopyFrom(_best);
        restarts.StepAside(Distance);
        for (double distance = Distance * ValueChecks.Expansion; distance < ValueChecks.Expansion && Lead >= 0 && Lead < agreement; distance *= ValueChecks.Expansion)
            restarts.StepAside(distance);
        return Math.Max(Lead, Agreement * agreement);
    }

    /// <summary>Notes the step between two points.</summary>
    /// <returns>Its length, as the change of value that it could cause.</returns>
    private double Separate(Point to, Point from)
    {
        Vectors.AddScaled(to.X, -1, from.X, _apart.Span);
        return scales.Change(_apart.Span);
    }
}
