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

        evaluator.Incumbent.Prefer(current);
        Verdict verdict = secondOpinion.Ask();
        while (verdict == Verdict.Proof && (verdict = search.Run(descent.UsesPlanes, descent.IsLarge)) == Verdict.Proof)
        {
            // The checks may find a better point, which needs a certificate of its own. They are repeated only if it is better by enough.
            (long version, double value) = (evaluator.Incumbent.Version, _best.Value);
            if (evaluator.Differences.AreInUse || value >= _checkedValue - stop.WorthwhileGain)
                break;

            _checkedValue = value;
            checks.LookDownResidual();
            checks.LookForSilentVariable();
            if (version != evaluator.Incumbent.Version)
                return Verdict.WayDown;
            break;
        }

        return verdict;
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

        if (isFeasible && !_isExhausted && _resumptions++ < MaxResumptions && (verdict == Verdict.WayDown || _resumptions == 1))
        {
            descent.Resume(isStuck: verdict == Verdict.Nothing);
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
        return isFeasible && stop.Widenings <= MaxWidenings;
    }
}
