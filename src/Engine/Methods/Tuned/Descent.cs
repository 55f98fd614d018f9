namespace GradientSampling;

/// <summary>Lowers the value by whichever way suits: planes where they save calls, and BFGS alone where they do not.</summary>
internal sealed class Descent(
    Arena arena, Budget budget, Point current, PlaneDescent planes, BfgsDescent bfgs, Steering steering, Bundle bundle, Curvature curvature, Evaluator evaluator, Scales scales, Sizes sizes, StoppingTest stop)
{
    // Above this many variables a plane's work, and that of the bounds as walls, outweighs the calls that it saves.
    private const int LargestPlaneDimension = 256;

    // In sizes of the point: the first step of a warm start, and in radii: the room that it gives BFGS across kinks that have moved.
    private const double WarmStep = 0.03;
    private const double WarmReset = 0;
    private const double WarmLoosen = 0.1;
    private const double LargeFirst = 1;
    private const double Loosening = 1000;

    private bool _followsBfgs;

    /// <summary>Whether planes are in charge. If not, BFGS alone is.</summary>
    public bool UsesPlanes { get; private set; }

    /// <summary>Whether there are too many variables for planes, unless rows demand them.</summary>
    public bool IsLarge => !HasRows && ((current.X.Length > LargestPlaneDimension || !curvature.IsDense));

    private bool HasRows => evaluator.Rows.Count + evaluator.Region.Rows.Count > 0;

    public void Begin(double tolerance, Start start)
    {
        scales.Begin(current);
        scales.Equilibrate(current, sizes.AreStated || IsLarge ? 1 : start == Start.Cold ? PlaneDescent.FirstUnitGrowth : double.MaxValue);
        stop.Begin(tolerance, isThrifty: IsLarge);
        _start.CopyFrom(current);
        _start.IsUsable = start == Start.Cold;
        steering.Begin();
        stop.Follow();
        if (start == Start.Cold || (!IsLarge && _followsBfgs && start == Start.Warm))
        {
            curvature.Reset(wantsFactor: evaluator.Differences.AreInUse);
            curvature.AimFirstStep(current);
            if (evaluator.Rows.Count > 0)
                curvature.Reach = Math.Max(curvature.Reach, evaluator.Rows.Violation(current) / evaluator.Rows.Penalty);
            Restart(!IsLarge || (LargeFirst > 0 && current.Gradient.Count(0) < 0.9 * current.X.Length), surveys: !sizes.AreStated && !IsLarge);
        }
        else if (IsLarge || (_followsBfgs && !HasRows))
        {
            if (start == Start.Warm)
                curvature.Loosen(Loosening * stop.Radius, current.Gradient);
            bundle.Clear();
            bfgs.BeginWarm(hasChanged: start == Start.Warm);
            UsesPlanes = false;
        }
        else
        {
            if (start == Start.Warm)
            {
                if (WarmReset > 0)
                    curvature.Reset(wantsFactor: evaluator.Differences.AreInUse);
                curvature.AimAt(WarmStep * scales.Size(current.X), current.Gradient);
                if (WarmLoosen > 0)
                    curvature.Loosen(WarmLoosen * WarmStep * scales.Size(current.X), current.Gradient);
            }

            planes.Begin(surveys: false);
            UsesPlanes = true;
        }
    }

    /// <summary>Starts from the iterate with a fresh W.</summary>
    public void Restart()
    {
        steering.Begin(isRaw: !evaluator.Rows.IsFeasible(evaluator.Best));
        Restart(HasRows || (RestartPlanes > 0 && !IsLarge && !_followsBfgs), surveys: false);
    }

    private const double RestartPlanes = 0;

    /// <summary>Starts from the iterate, far from where the last run ended, with that run's W.</summary>
    /// <param name="fall">How far the value is expected to fall.</param>
    public void Rerun(double fall)
    {
        if (!UsesPlanes)
        {
            curvature.Reset(wantsFactor: true);
            Restart(usesPlanes: false, surveys: false);
        }
        else
        {
            planes.Begin(surveys: false);
        }

        curvature.AimToGain(2 * fall, current.Gradient);
    }

    /// <summary>Goes on from the best point, after a certificate has been sought there in vain.</summary>
    /// <param name="isStuck">No way down was found. BFGS can follow slopes where values no longer tell, so it takes over if it may.</param>
    public void Resume(bool isStuck, double reach)
    {
        bundle.DropStandIns();
        curvature.Reach = Math.Max(reach, UsesPlanes && (!isStuck || HasRows) ? 100 * curvature.Reach : curvature.Reach);
        if (UsesPlanes && (!isStuck || HasRows))
            planes.Resume();
        else if (UsesPlanes)
            Yield();
        else
            bfgs.Tighten();
    }

    public void Run()
    {
        if (UsesPlanes && !planes.Run(mayYield: !HasRows, IsLarge))
            Yield();
        if (!UsesPlanes)
            bfgs.Run();
        _followsBfgs = !UsesPlanes;
    }

    private void Restart(bool usesPlanes, bool surveys)
    {
        UsesPlanes = usesPlanes;
        bundle.Clear();
        if (usesPlanes)
            planes.Begin(surveys);
        else
            bfgs.Begin();
    }

    private void Yield()
    {
        if (bundle.SawConcavity && _start.IsUsable && budget.Gradients <= BackCalls)
        {
            current.CopyFrom(_start);
            curvature.Reset(wantsFactor: evaluator.Differences.AreInUse);
            curvature.AimFirstStep(current);
        }

        _start.IsUsable = false;
        Restart(usesPlanes: false, surveys: false);
    }

    private const double BackCalls = 10;
    private readonly Point _start = new(arena, current.X.Length, evaluator.Rows.Count);
}
