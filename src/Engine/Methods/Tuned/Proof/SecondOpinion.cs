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

    // A run has come back if it ends within a share of its start's distance: the looser one, as far as the values blur its end.
    private const double Return = 0.003;
    private const double LooseReturn = 0.03;
    private const double Blur = 3;

    // After a leap, it has come back if it ends less than this much farther off than the last.
    private const double Growth = 1.5;
    private const int MaxLeaps = 8;

    // As a share of the range of values.
    private const double LoosestAgreement = 0.02;

    // In a valley, runs end at random along the floor, and two may agree by chance.
    private const int OpinionsInValley = 3;

    private readonly NonlinearRows _rows = evaluator.Rows;
    private readonly Point _best = evaluator.Best;
    private readonly Point _first = new(arena, current.X.Length, evaluator.Rows.Count);
    private readonly Block<double> _apart = arena.Block(current.X.Length);
    private double _confirmed;
    private Valley _valley;

    /// <summary>What the runs of this solve have shown so far.</summary>
    private enum Valley
    {
        None,
        Met,
        LedDown,
    }

    private double Lead => _rows.Merit(current) - _rows.Merit(_first);

    public void Begin() => (_confirmed, _valley) = (double.PositiveInfinity, Valley.None);

    /// <returns><see cref="Verdict.Proof"/> if the best value stands.</returns>
    public Verdict Ask()
    {
        if (!evaluator.Differences.AreInUse)
            return Verdict.Proof;

        // What counts as agreement is judged at the best point, wherever the run has ended.
        if (_best.IsUsable && (current.IsBlurred || _rows.Merit(current) > _rows.Merit(_best) + stop.WorthwhileGain))
            current.CopyFrom(_best);
        stop.Follow();
        double agreement = Agreement * stop.WorthwhileGain;
        if (_rows.Merit(current) > _rows.Merit(_best) + agreement)
            return Verdict.WayDown;
        if (_best.Value >= _confirmed - agreement)
            return Verdict.Proof;

        // A function that has levelled out just above zero, to all the digits asked for, is a sum of squares or the like.
        if (_best.Value >= 0 && _best.Value <= stop.WorthwhileGain && _rows.Count == 0 && stop.IsFlat(current))
            return Verdict.Proof;

        // Noise may have stopped the descent, or have fallen since it was measured.
        if (!evaluator.Oracle.HasGradient && evaluator.MeasureNoise(current, scales.Steepness) is < 0.1 or > 10)
            return Verdict.WayDown;

        if (evaluator.Noise.IsCoarse && checks.FindHiddenSlopes(agreement))
            return Verdict.Blocked;

        double value = _best.Value;

        // So loose an agreement shows nothing. It comes of kinks taken for noise, or of slopes from far away.
        Noise noise = evaluator.Noise;
        if (!noise.IsStated && !(agreement <= LoosestAgreement * Math.Max(noise.Range(_best), noise.IsCoarse ? 0 : 1)))
            return Verdict.Nothing;

        // One run must come back. Further ones may stay higher, unless the valley has led down before.
        Verdict verdict = Descend(agreement);
        for (int opinion = 1; _valley != Valley.None && opinion < OpinionsInValley && verdict == Verdict.Proof; opinion++)
        {
            verdict = Descend(agreement);
            if (verdict == Verdict.Nothing && _valley != Valley.LedDown && !budget.IsSpent)
                verdict = Verdict.Proof;
        }

        // Much may have been gained within an agreement that was too loose.
        if (verdict == Verdict.Proof && _best.Value < value - (Agreement * stop.WorthwhileGain))
            return Verdict.WayDown;
        _confirmed = verdict == Verdict.Proof ? _best.Value : _confirmed;
        return verdict;
    }

    /// <summary>Runs that end apart lie in a valley. The line through them leads along it, to the start of another run.</summary>
    private Verdict Descend(double agreement)
    {
        double range = evaluator.Noise.Range(_best), rise = StepAside(agreement), aside = Separate(current, _first);
        double leastApart = Math.Clamp(Blur * agreement, Return * aside, LooseReturn * aside);
        for (int leap = 0; leap <= MaxLeaps; leap++)
        {
            descent.Rerun(Lead);
            descent.Run();
            if (budget.IsSpent)
                return Verdict.Nothing;

            Point lower = Lead > 0 ? _first : current;
            double apart = Separate(lower, Lead > 0 ? current : _first), reached = 0;
            if (_valley == Valley.None && apart > Return * aside)
                _valley = Valley.Met;
            if (apart > leastApart || Lead > agreement)
                reached = Math.Max(checks.FollowRay(lower, _apart.Span, Math.Max(rise, Math.Min(apart, range))), ValueChecks.Expansion);
            if (_rows.Merit(_best) < _rows.Merit(_first) - agreement)
            {
                if (leap > 0)
                    _valley = Valley.LedDown;
                return Verdict.WayDown;
            }

            if (!(Lead <= agreement))
                return leap > 0 && IsBottomOfBowl(agreement) ? Verdict.Proof : Verdict.Nothing;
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

    /// <summary>A run has stayed up on a valley's floor. Tells whether that floor is a parabola with the first point at its bottom.</summary>
    private bool IsBottomOfBowl(double agreement)
    {
        // A kinked floor can pass for a parabola at one point of the way, but hardly at two.
        double lead = Lead;
        return FitsAt(0.5) && FitsAt(0.2);

        bool FitsAt(double share)
        {
            Vectors.AddScaled(_first.X, -share, _apart.Span, current.X);
            evaluator.Evaluate(current);
            double bend = (lead - (Lead / share)) / (1 - share), slope = lead - bend;
            return bend > 0 && slope / bend * slope / 4 <= agreement;
        }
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
