namespace GradientSampling;

/// <summary>Lowers the value by whichever way suits: planes where they save calls, and BFGS alone where they do not.</summary>
internal sealed class Descent(
    Arena arena, Point current, PlaneDescent planes, Economy economy, BfgsDescent bfgs, Steering steering, Bundle bundle,
    Curvature curvature, Evaluator evaluator, Scales scales, Sizes sizes, StoppingTest stop, Budget budget)
{
    // Above this many variables, pivots in a dense W cost more than the calls that they save.
    private const int LargestSmallDimension = 256;

    // A plane that is zero in this share of many variables tells too little. A max of local terms would need n of them.
    private const double Sparseness = 0.9;

    // A function that shows itself not convex within this many calls is started afresh, as the planes may have left its basin.
    private const int FalseStart = 10;

    // In sizes of the point: the first step of a warm start, and the room that it gives across the kinks that W has learned, which have moved.
    private const double WarmStep = 0.03;
    private const double WarmRoom = 0.003;

    // In radii: that room for BFGS, whose searches can lengthen a step.
    private const double WarmRoomForBfgs = 1000;

    // After a false alarm the reach grows by this much.
    private const double Boldness = 100;

    private readonly Point _start = new(arena, current.X.Length, evaluator.Rows.Count);
    private bool _suitsBfgs;

    /// <summary>Whether planes are in charge, or were when the last solve ended. If not, BFGS alone is.</summary>
    public bool UsesPlanes { get; private set; }

    /// <summary>Whether planes must be used sparingly. Rows need them in full, whatever they cost.</summary>
    public bool IsLarge => !HasRows && (current.X.Length > LargestSmallDimension || !curvature.IsDense);

    private bool HasRows => evaluator.Rows.Count + evaluator.Region.Rows.Count > 0;

    public void Begin(double tolerance, Start start)
    {
        scales.Begin(current);
        scales.Equilibrate(current, sizes.AreStated || IsLarge ? 1 : start == Start.Cold ? Survey.UnitGrowth : double.MaxValue);
        stop.Begin(tolerance, isThrifty: IsLarge);
        steering.Begin();
        stop.Follow();
        _start.IsUsable = false;

        // What BFGS has learned would mislead planes, which a changed objective gets to try again if they had met many kinks.
        // What W has learned of nonlinear rows belongs to the last penalty.
        if (start == Start.Cold || evaluator.Rows.Count > 0 || (!UsesPlanes && !IsLarge && ((start == Start.Warm && !_suitsBfgs) || HasRows)))
            BeginCold();
        else if (start == Start.Warm || HasRows)
            BeginWarm();
        else
            Continue();
    }

    public void Run()
    {
        economy.Begin(IsLarge);
        bool hasYielded = UsesPlanes && !planes.Run(mayYield: !HasRows);
        _suitsBfgs = UsesPlanes ? hasYielded && economy.HasMetFewKinks : _suitsBfgs;
        economy.Begin(isTight: false);
        if (hasYielded && bundle.SawConcavity && _start.IsUsable && budget.Gradients <= FalseStart)
        {
            current.CopyFrom(_start);
            AimFirstStep();
        }

        if (hasYielded)
            HandTo(usesPlanes: false);
        if (!UsesPlanes)
            bfgs.Run();
    }

    /// <summary>Goes on from the best point, after a certificate has been sought there in vain.</summary>
    /// <param name="isStuck">No way down was found. BFGS can follow slopes where values no longer tell, so it takes over if it may.</param>
    public void Resume(bool isStuck)
    {
        bundle.DropStandIns();
        if (!UsesPlanes)
        {
            bfgs.Tighten();
        }
        else if (isStuck && !HasRows)
        {
            HandTo(usesPlanes: false);
        }
        else
        {
            curvature.Reach *= Boldness;
            planes.Resume();
        }
    }

    /// <summary>Starts from the iterate with a fresh W. Planes have had their chance, unless rows need them.</summary>
    public void Restart()
    {
        steering.Begin(isRaw: !evaluator.Rows.IsFeasible(evaluator.Best));
        HandTo(usesPlanes: HasRows);
    }

    /// <summary>Starts from the iterate, far from where the last run ended, in that run's way.</summary>
    /// <param name="fall">How far the value is expected to fall.</param>
    public void Rerun(double fall)
    {
        // A W that has closed in on curved kinks or rows would lead nowhere.
        if (!UsesPlanes || evaluator.Rows.Count > 0)
            curvature.Reset(wantsFactor: true);
        HandTo(UsesPlanes);
        curvature.AimToGain(2 * fall, current.Gradient);
    }

    private void BeginCold()
    {
        _start.CopyFrom(current);
        AimFirstStep();
        HandTo(usesPlanes: !IsLarge || current.Gradient.Count(0) < Sparseness * current.X.Length, surveys: !sizes.AreStated && !IsLarge);
    }

    private void BeginWarm()
    {
        if (UsesPlanes)
        {
            curvature.AimAt(WarmStep * scales.Size(current.X), current.Gradient);
            if (!evaluator.Differences.AreInUse && !IsLarge)
                curvature.Loosen(WarmRoom * scales.Size(current.X), current.Gradient);
            HandTo(usesPlanes: true);
            return;
        }

        curvature.Loosen(WarmRoomForBfgs * stop.Radius, current.Gradient);
        bundle.Clear();
        bfgs.BeginWarm(hasChanged: true);
    }

    private void Continue()
    {
        if (!UsesPlanes)
        {
            bundle.Clear();
            bfgs.BeginWarm(hasChanged: false);
        }
        else
        {
            // The objective only seems the same, so the old planes may guide steps but prove nothing.
            bundle.Samples.MakeStandIns();
            planes.Resume();
        }
    }

    private void AimFirstStep()
    {
        curvature.Reset(wantsFactor: evaluator.Differences.AreInUse);
        curvature.AimFirstStep(current);
        if (evaluator.Rows.Count > 0)
            curvature.Reach = Math.Max(curvature.Reach, evaluator.Rows.Violation(current) / evaluator.Rows.Penalty);
    }

    private void HandTo(bool usesPlanes, bool surveys = false)
    {
        UsesPlanes = usesPlanes;
        bundle.Clear();
        if (usesPlanes)
            planes.Begin(surveys);
        else
            bfgs.Begin();
    }
}
