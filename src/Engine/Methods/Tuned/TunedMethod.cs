namespace GradientSampling;

/// <summary>The default method: descend, prove the end stationary, test the proof against values, and if any of it fails try another way.</summary>
internal sealed class TunedMethod(
    Descent descent, SecondOpinion secondOpinion, CertificateSearch search, ValueChecks checks, Restarts restarts, Point current,
    Certifier certifier, InverseHessian inverseHessian, Evaluator evaluator, StoppingTest stop, Progress progress, Budget budget)
    : Method(certifier, inverseHessian)
{
    public const int LeastSamples = 20;

    private const int MaxResumptions = 3;
    private const int MaxWidenings = 3;

    private readonly Point _best = evaluator.Best;
    private double _checkedValue;
    private double _wayDown;
    private double _resumedValue;

    private int _resumptions;
    private bool _isExhausted;

    /// <summary>A certificate needs n + 1 planes at most; the rest is room to choose among them. Limited memory keeps a fixed number of entries.</summary>
    public static int SampleCapacity(int dimension, bool isDense)
    {
        double wanted = dimension + Math.Min(1.5 * dimension, 300 + (dimension / 4)) + 10;
        return (int)Math.Min(wanted, isDense ? int.MaxValue / 2 : Math.Max(LeastSamples, (1 << 20) / dimension));
    }

    public override SolveStatus? Solve(double tolerance, Start start)
    {
        Begin(tolerance, start);
        while (!budget.IsSpent)
        {
            if (!_isExhausted)
                descent.Run();
            Verdict verdict = Examine();
            if (budget.IsSpent)
                break;
            if (progress.SilentVariable is not null)
                return SolveStatus.NoProgress;
            if (verdict == Verdict.Proof)
                return stop.Widenings == 0 || evaluator.Noise.IsCoarse || evaluator.Differences.AreInUse ? SolveStatus.Stationary : SolveStatus.ConvergedToPrecision;
            if (!TryAnotherWay(verdict))
                return evaluator.Rows.IsFeasible(_best) ? SolveStatus.NoProgress : SolveStatus.Infeasible;
        }

        return null;
    }

    private void Begin(double tolerance, Start start)
    {
        (_checkedValue, _resumptions, _isExhausted) = (double.PositiveInfinity, 0, false);
        restarts.Begin();
        secondOpinion.Begin();
        descent.Begin(tolerance, start);
    }

    private Verdict Examine()
    {
        if (budget.IsSpent || !evaluator.Rows.IsFeasible(_best))
            return Verdict.Nothing;

        _wayDown = 0;
        evaluator.Incumbent.Prefer(current);
        Verdict verdict = secondOpinion.Ask();
        if (verdict != Verdict.Proof)
            return verdict;

        // The checks may find a better point, which needs a certificate of its own. They are repeated only if it is better by enough.
        verdict = search.Run(descent.UsesPlanes, descent.IsLarge);
        (long version, double value) = (evaluator.Incumbent.Version, _best.Value);
        if (verdict == Verdict.WayDown || budget.IsSpent || evaluator.Differences.AreInUse || value >= _checkedValue - stop.WorthwhileGain)
            return verdict;

        _checkedValue = value;
        _wayDown = checks.LookDownResidual();
        checks.LookForSilentVariable();
        return version == evaluator.Incumbent.Version ? verdict : Verdict.WayDown;
    }

    private bool TryAnotherWay(Verdict verdict)
    {
        bool isFeasible = evaluator.Rows.IsFeasible(_best);
        if (_best.IsUsable)
            current.CopyFrom(_best);
        stop.Follow();
        if (isFeasible && verdict == Verdict.Nothing && !evaluator.Differences.AreInUse && !evaluator.Noise.IsCoarse && _resumptions == 0)
            evaluator.MeasureNoise(current);
        stop.Follow();

        // A look that has gone far down has found a valley too narrow for the last run's W.
        bool isInValley = verdict == Verdict.WayDown && (!_best.IsUsable || (_wayDown > 0 && _best.Value < _checkedValue - stop.WorthwhileGain));
        if (isFeasible && !isInValley && !_isExhausted && _resumptions++ < MaxResumptions && (verdict == Verdict.WayDown || _resumptions == 1 || _best.Value < _resumedValue - stop.Resolution))
        {
            _resumedValue = _best.Value;
            descent.Resume(isStuck: verdict == Verdict.Nothing, _wayDown);
            return true;
        }

        if (!_isExhausted && restarts.TryRestart(knowsDescent: verdict == Verdict.WayDown))
        {
            _resumptions = 0;
            descent.Restart();
            return true;
        }

        _isExhausted = true;
        stop.Widen();
        return isFeasible && stop.Widenings <= (descent.IsLarge ? 1 : MaxWidenings);
    }
}
