namespace GradientSampling;

/// <summary>
/// A proximal bundle method in a variable metric. Each call is at the least point of the planes so far, within reach.
/// The centre moves there if the value falls by a share of the promise. Either way W and the planes learn from it.
/// </summary>
internal sealed class PlaneDescent(
    Point centre, Bundle bundle, Stepper stepper, Lesson lesson, Steering steering, Correction correction,
    Curvature curvature, Scales scales, NonlinearRows rows, StoppingTest stop, Progress progress, Budget budget, double exactness)
{
    private const double MoveShare = 0.1;
    private const double SettledExtent = 0.1;

    // A value that rises this many times faster than any plane foresaw comes from too far out to teach anything.
    private const double Wildness = 30;

    // For these first calls the units follow the gradients, each time up to this many times farther.
    private const int SurveyCalls = 4;
    private const double UnitGrowth = 1e3;

    private readonly Subproblem _subproblem = bundle.Subproblem;
    private readonly Point _trial = stepper.Trial;
    private ReachRule _reachRule;
    private int _surveyed;

    /// <summary>Starts from the centre's planes alone.</summary>
    /// <param name="surveys">The units are a first guess, and W has learned nothing yet.</param>
    public void Begin(bool surveys)
    {
        (_reachRule, _surveyed) = (default, surveys ? 0 : SurveyCalls);
        _widest = 0;
        stepper.Begin();
        bundle.Clear();
        bundle.Add(centre);
    }

    /// <summary>Goes on from wherever the centre now is, with all the planes that it has.</summary>
    public void Resume()
    {
        bundle.Recentre();
        for (int index = 0; index < bundle.Count; index++)
            bundle.Remeasure(index);
        bundle.Add(centre);
    }

    /// <summary>The most by which the units may differ at the start.</summary>
    public static double FirstUnitGrowth => UnitGrowth;

    /// <summary>Descends until the planes promise nothing more, or stop keeping their promises.</summary>
    /// <param name="mayYield">BFGS alone can take over, if the function is not convex or the planes cost more than they save.</param>
    /// <param name="isLarge">W is too costly to teach, and only few planes can be afforded.</param>
    /// <returns>False if it has yielded.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Run(bool mayYield, bool isLarge)
    {
        (_teaches, bundle.Limit, _subproblem.MostColumns) = (!isLarge, isLarge ? LargePlanes : int.MaxValue, isLarge ? LargeSupport : int.MaxValue);
        bool isDone = Descend(mayYield);
        (bundle.Limit, _subproblem.MostColumns) = (int.MaxValue, int.MaxValue);
        return isDone;
    }

    private const int LargePlanes = 100;
    private const int LargeSupport = 80;
    private const int LargeCalls = 600;
    private const int FewCalls = 12;
    private const int Few = 4;
    private int _widest;
    private bool _teaches;

    [MethodImpl(Compile.Hot)]
    private bool Descend(bool mayYield)
    {
        bundle.Use(curvature.W, hasBoundWalls: true);
        Follow();
        for (Patience patience = new(fall: 0.75); !budget.IsSpent;)
        {
            _subproblem.Reach = curvature.Reach;
            steering.Solve(exactness);
            bundle.Samples.RenewSupport();
            double promise = _subproblem.Gain, gain = 0;
            progress.Stationarity = Vectors.MaxMagnitude(_subproblem.Combination);
            if (budget.IsSpent || (IsSettled(stepper.Aim(), promise) && !SeeksFeasibility()))
                break;
            if (mayYield && (_subproblem.LeastGain < -Breakdown * promise || _subproblem.Support.Length > _subproblem.MostColumns))
                return false;

            if (stepper.TakeWhole(_trial))
                gain = Learn();
            else
                Shorten(ReachRule.BestShare(double.NegativeInfinity));

            progress.Finish(moved: gain > 0);
            _widest = Math.Max(_widest, _subproblem.Support.Length);
            if (mayYield && Yields())
                return false;
            if (!patience.Allows(gain, stop.WorthwhileGain, promise, centre.X.Length))
                break;
        }

        return true;
    }

    private const double Breakdown = 1;
    private const double YieldConcave = 1;

    private bool Yields() => (YieldConcave > 0 && bundle.SawConcavity) || (!_teaches && (budget.Gradients > LargeCalls || (budget.Gradients > FewCalls && _widest <= Few)));

    [MethodImpl(Compile.Hot)]
    private bool IsSettled(ReadOnlySpan<double> step, double promise) =>
        !(promise > stop.Resolution) || (promise <= stop.WorthwhileGain && (stop.Extent(step) <= SettledExtent || stop.IsFlat(centre)));

    /// <summary>At an infeasible centre, raises the penalty until the step lowers the violation.</summary>
    /// <returns>False if the centre is feasible, or no penalty helps.</returns>
    private bool SeeksFeasibility()
    {
        if (rows.IsFeasible(centre))
            return false;

        while (!(_subproblem.ViolationGain > MoveShare * rows.Violation(centre)) && IsSettled(stepper.Aim(), _subproblem.Gain))
        {
            if (!steering.TryRaise())
                return false;
            _subproblem.Solve();
        }

        stepper.Aim();
        return true;
    }

    /// <summary>Takes in a usable trial.</summary>
    /// <returns>The gain if the centre has moved, else zero.</returns>
    [MethodImpl(Compile.Hot)]
    private double Learn()
    {
        double promise = _subproblem.Gain, gain = rows.Merit(centre) - rows.Merit(_trial);
        if (!(-gain <= Wildness * promise) && _surveyed == SurveyCalls && !(-gain <= Wildness * Sweep()))
        {
            Shorten(ReachRule.BestShare(gain / promise));
            return 0;
        }

        double nearness = rows.Count > 0 ? 2 * scales.Length(stepper.Step) : 0, bend = _subproblem.Reach * _subproblem.SquaredNorm / promise;
        if (_teaches)
            lesson.Note(_trial);
        if (gain < MoveShare * promise && rows.Count > 0 && correction.TryMend(MoveShare * promise))
            gain = rows.Merit(centre) - rows.Merit(_trial);
        //T Knobs.Log($"     share {gain/promise:F2} promise {promise:E1} bend {bend:F2} blur {_trial.IsBlurred} viol {rows.Violation(_trial):E1} step {scales.Length(stepper.Step):E1} sup {_subproblem.Support.Length}");
        if (!_trial.IsBlurred && !Resurveys() && (_teaches))
            lesson.Teach(hasGained: gain >= MoveShare * promise);
        if (!(gain >= MoveShare * promise))
        {
            double gap = bundle.Add(_trial, nearness: 0);
            if (gap < 0 || _trial.IsBlurred)
                curvature.Reach *= ReachRule.BestShare(gain / promise) * (gap < 0 ? bend : 1);
            else
                curvature.Reach *= _reachRule.AfterNullStep(gain / promise, isFarPlane: gap > promise, _subproblem.Support.Length);
            return 0;
        }

        curvature.Reach *= bend > LeastBend ? _reachRule.AfterMove(gain / promise) : 1;
        stepper.MoveTo(_trial);
        Follow();
        if (steering.Follow())
            bundle.Clear();
        bundle.Follow(stepper.Step);
        bundle.Add(centre, nearness);
        return gain;
    }

    /// <summary>How much the slopes seen so far could change the merit over the step.</summary>
    private double Sweep() =>
        Math.Max(_subproblem.Reach * Math.Sqrt(_subproblem.SquaredNorm) * Math.Sqrt(_subproblem.TotalSquaredNorm), SweepShare * scales.Change(stepper.Step));

    private const double DifferenceError = 1e-2;
    private const double GradientError = 1e-6;
    private const double SweepShare = 1;
    private const double LeastBend = 1e-6;

    private void Follow()
    {
        scales.Observe(centre);
        stop.Follow();
        (bundle.Noise, bundle.SlopeError) = (stop.Resolution, stepper.UsesDifferences ? DifferenceError : GradientError);
    }

    /// <summary>One gradient may hide how steep a variable is, so the first few trials may still change the units.</summary>
    private bool Resurveys()
    {
        if (_surveyed == SurveyCalls || !scales.Equilibrate(_trial, Math.Pow(UnitGrowth, ++_surveyed + 1)))
            return false;

        curvature.Reset(wantsFactor: curvature.Basis is not null);
        bundle.Use(curvature.W, hasBoundWalls: true);
        return true;
    }

    /// <summary>Makes the next step a share of this one. Where planes or walls have ended it, and not the reach, the reach must fall by more.</summary>
    private void Shorten(double share) => curvature.Reach *= share * _subproblem.Reach * _subproblem.SquaredNorm / _subproblem.Gain;
}
