namespace GradientSampling;

/// <summary>The default method: descend, prove the end stationary, test the proof against values, and if any of it fails try another way.</summary>
internal sealed class TunedMethod(
    Descent descent, SecondOpinion secondOpinion, CertificateSearch search, ValueChecks checks, Restarts restarts, Point current,
    Certifier certifier, InverseHessian inverseHessian, Evaluator evaluator, Scales scales, StoppingTest stop, Progress progress, Budget budget)
    : Method(certifier, inverseHessian)
{
    public const int LeastSamples = 20;

    private const int MaxResumptions = 3;
    private const int MaxWidenings = 3;

    private readonly Point _best = evaluator.Best;
    private double _checkedValue;
    private double _unprovenValue;
    private double _resumedValue;
    private int _resumptions;

    private bool IsFeasible => evaluator.Rows.IsFeasible(_best);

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
            if (stop.Widenings == 0)
                descent.Run();
            Verdict verdict = Examine();
            if (budget.IsSpent)
                break;
            if (progress.SilentVariable is not null)
                return SolveStatus.NoProgress;
            if (verdict == Verdict.Proof)
                return stop.Widenings == 0 || evaluator.Noise.IsCoarse || evaluator.Differences.AreInUse ? SolveStatus.Stationary : SolveStatus.ConvergedToPrecision;

            ReturnToBest(verdict);
            if (!(TryResume(verdict) || TryRestart(verdict) || TryWiden()))
                return IsFeasible ? SolveStatus.NoProgress : SolveStatus.Infeasible;
        }

        return null;
    }

    private void Begin(double tolerance, Start start)
    {
        (_checkedValue, _unprovenValue, _resumptions) = (double.PositiveInfinity, double.PositiveInfinity, 0);
        restarts.Begin();
        secondOpinion.Begin();
        descent.Begin(tolerance, start);
    }

    private Verdict Examine()
    {
        if (budget.IsSpent || !IsFeasible)
            return Verdict.Nothing;

        evaluator.Incumbent.Prefer(current);
        Verdict verdict = secondOpinion.Ask();
        if (verdict != Verdict.Proof)
            return verdict;

        verdict = Search();
        if (verdict is not (Verdict.Proof or Verdict.Nothing) || budget.IsSpent || evaluator.Differences.AreInUse || _best.Value >= _checkedValue - stop.WorthwhileGain)
            return verdict;

        // The checks may find a better point, which needs a certificate of its own. They are repeated only if it is better by enough.
        (long version, _checkedValue) = (evaluator.Incumbent.Version, _best.Value);
        checks.LookDownResidual();
        checks.LookForSilentVariable();
        return version == evaluator.Incumbent.Version ? verdict : _best.Value < _checkedValue - stop.WorthwhileGain ? Verdict.Blocked : Verdict.WayDown;
    }

    /// <summary>With many variables a long search costs more than the descent did. One that was in vain is not repeated until the value has fallen.</summary>
    private Verdict Search()
    {
        if (stop.Widenings == 0 && _best.Value >= _unprovenValue - stop.Resolution)
            return Verdict.Nothing;

        long before = budget.Gradients;
        Verdict verdict = search.Run(descent.UsesPlanes, descent.IsLarge);
        if (verdict == Verdict.Nothing && descent.IsLarge && budget.Gradients - before > current.X.Length)
            _unprovenValue = _best.Value;
        return verdict;
    }

    private void ReturnToBest(Verdict verdict)
    {
        if (_best.IsUsable)
            current.CopyFrom(_best);
        stop.Follow();
        if (verdict != Verdict.Nothing || _resumptions > 0 || !IsFeasible || evaluator.Differences.AreInUse || evaluator.Noise.IsCoarse)
            return;

        evaluator.MeasureNoise(current, scales.Steepness);
        stop.Follow();
    }

    /// <summary>The last run may merely have ended too early. It goes on while that gains.</summary>
    private bool TryResume(Verdict verdict)
    {
        bool mayGain = verdict == Verdict.WayDown ? _best.IsUsable : verdict == Verdict.Nothing && (_resumptions == 0 || _best.Value < _resumedValue - stop.Resolution);
        if (!mayGain || !IsFeasible || stop.Widenings > 0 || _resumptions == MaxResumptions)
            return false;

        (_resumptions, _resumedValue) = (_resumptions + 1, _best.Value);
        descent.Resume(isStuck: verdict == Verdict.Nothing);
        return true;
    }

    private bool TryRestart(Verdict verdict)
    {
        if (stop.Widenings > 0 || !restarts.TryRestart(knowsDescent: verdict != Verdict.Nothing))
            return false;

        _resumptions = 0;
        descent.Restart();
        return true;
    }

    /// <summary>Nothing lowers the value any more. Gradients from a wider ball may still show that precision is the reason.</summary>
    private bool TryWiden()
    {
        stop.Widen();
        return IsFeasible && stop.Widenings <= (descent.IsLarge ? 1 : MaxWidenings);
    }
}
