namespace GradientSampling;

/// <summary>
/// A proximal bundle method in a variable metric. Each call is at the least point of the planes so far, within reach.
/// The centre moves there if the value falls by a share of the promise. Either way W and the planes learn from it.
/// </summary>
internal sealed class PlaneDescent(
    Point centre, Bundle bundle, Stepper stepper, Lesson lesson, Survey survey, Economy economy, Steering steering, Correction correction,
    Curvature curvature, Scales scales, NonlinearRows rows, StoppingTest stop, Progress progress, Budget budget, double exactness)
{
    private const double MoveShare = 0.1;
    private const double SettledExtent = 0.01;

    // A value that rises this many times faster than any slope so far allows comes from too far out to teach anything.
    private const double Wildness = 30;

    // Below this share of the promise, the reach has no part in a step and is left alone.
    private const double LeastBend = 1e-6;

    private readonly Subproblem _subproblem = bundle.Subproblem;
    private readonly Point _trial = stepper.Trial;
    private ReachRule _reachRule;

    /// <summary>The reach's share of the promise. It is small where planes or walls end the step.</summary>
    private double Bend => _subproblem.Reach * _subproblem.SquaredNorm / _subproblem.Gain;

    /// <summary>Starts from the centre's planes alone.</summary>
    /// <param name="surveys">The units are a first guess, and W has learned nothing yet.</param>
    public void Begin(bool surveys)
    {
        _reachRule = default;
        survey.Begin(surveys);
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

    /// <summary>Descends until the planes promise nothing more, or stop keeping their promises.</summary>
    /// <param name="mayYield">BFGS alone can take over.</param>
    /// <returns>False if it has yielded: the function is not convex, or the planes cost too much, or rounding defeats the subproblem.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Run(bool mayYield)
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
            if (budget.IsSpent || (IsSettled() && !SeeksFeasibility()))
                break;
            if (mayYield && (!economy.Allows(stop.WorthwhileGain) || _subproblem.LeastGain < -promise))
                return false;

            if (stepper.TakeWhole(_trial))
                gain = Learn();
            else
                Shorten(double.NegativeInfinity);

            progress.Finish(moved: gain > 0);
            if (mayYield && bundle.SawConcavity)
                return false;
            if (!patience.Allows(gain, stop.WorthwhileGain, promise, centre.X.Length))
                break;
        }

        return true;
    }

    /// <summary>Aims the step, and tells whether it is too slight to take.</summary>
    [MethodImpl(Compile.Hot)]
    private bool IsSettled()
    {
        ReadOnlySpan<double> step = stepper.Aim();
        return !(_subproblem.Gain > stop.Resolution) || (_subproblem.Gain <= stop.WorthwhileGain && (stop.Extent(step) <= SettledExtent || stop.IsFlat(centre)));
    }

    /// <summary>At an infeasible centre, raises the penalty until the step lowers the violation.</summary>
    /// <returns>False if the centre is feasible, or no penalty helps.</returns>
    private bool SeeksFeasibility()
    {
        if (rows.IsFeasible(centre))
            return false;

        while (IsSettled() && !(_subproblem.ViolationGain > MoveShare * rows.Violation(centre)))
        {
            if (!steering.TryRaise())
                return false;
            _subproblem.Solve();
        }

        return true;
    }

    /// <summary>Takes in a usable trial.</summary>
    /// <returns>The gain if the centre has moved, else zero.</returns>
    [MethodImpl(Compile.Hot)]
    private double Learn()
    {
        double promise = _subproblem.Gain, bend = Bend, gain = rows.Merit(centre) - rows.Merit(_trial);
        if (-gain > Wildness * promise && survey.IsOver && -gain > Wildness * Sweep())
        {
            Shorten(gain / promise);
            return 0;
        }

        double nearness = rows.Count > 0 ? 2 * scales.Length(stepper.Step) : 0;
        if (!economy.IsTight)
            lesson.Note(_trial);
        if (gain < MoveShare * promise && rows.Count > 0 && correction.TryMend(MoveShare * promise))
            gain = rows.Merit(centre) - rows.Merit(_trial);
        bool moves = gain >= MoveShare * promise;
        if (!_trial.IsBlurred && !survey.Revises(_trial) && !economy.IsTight)
            lesson.Teach(moves);
        if (moves)
            Move(gain / promise, bend, nearness);
        else
            Stay(gain / promise, bend, promise);
        return moves ? gain : 0;
    }

    [MethodImpl(Compile.Hot)]
    private void Move(double gainShare, double bend, double nearness)
    {
        curvature.Reach *= bend > LeastBend ? _reachRule.AfterMove(gainShare) : 1;
        stepper.MoveTo(_trial);
        Follow();
        if (steering.Follow())
            bundle.Clear();
        bundle.Follow(stepper.Step);
        bundle.Add(centre, nearness);
    }

    /// <summary>A null step. A plane that passes above the centre, or is blurred, may not cut the step off, so the reach must.</summary>
    [MethodImpl(Compile.Hot)]
    private void Stay(double gainShare, double bend, double promise)
    {
        double gap = bundle.Add(_trial, nearness: 0);
        curvature.Reach *= gap < 0 || _trial.IsBlurred
            ? ReachRule.BestShare(gainShare) * (gap < 0 ? bend : 1)
            : _reachRule.AfterNullStep(gainShare, isFarPlane: gap > promise, _subproblem.Support.Length);
    }

    private void Shorten(double gainShare) => curvature.Reach *= ReachRule.BestShare(gainShare) * Bend;

    /// <summary>How much the slopes seen so far could change the merit over the step.</summary>
    private double Sweep() => Math.Max(_subproblem.Reach * Math.Sqrt(_subproblem.SquaredNorm) * Math.Sqrt(_subproblem.TotalSquaredNorm), scales.Change(stepper.Step));

    private void Follow()
    {
        scales.Observe(centre);
        stop.Follow();
        (bundle.Noise, bundle.SlopeError) = (stop.Resolution, stepper.SlopeError);
    }
}
