namespace GradientSampling;

/// <summary>
/// Gradient sampling around the best point. Each probe lies on the rim of the ball, along the subproblem's direction.
/// For a convex function its gradient either cuts off the subproblem's solution, or confirms a way down.
/// </summary>
internal sealed class CertificateSearch(
    Arena arena, Point centre, Bundle bundle, Ball ball, Stepper stepper, BallSampler sampler, SamplingMetric diagonal, Curvature curvature,
    Certifier certifier, Evaluator evaluator, Scales scales, StoppingTest stop, Progress progress, Budget budget, bool isExact)
{
    // The best point may drift this many radii before that counts as a way down.
    private const double LongestDrift = 3;
    private const int MaxAims = 6;
    private const int MaxPulls = 20;
    private const int MaxMisses = 4;
    private const int UniformRound = 4;

    // A norm that stops falling has reached its floor, and more samples would only confirm it.
    private const double LeastFall = 0.05;

    // A descent's W hides the stiff directions, so its subproblem gets few probes to finish the proof.
    private const int ProbesInDescent = 5;

    // A large descent that ends in fewer than n calls is more likely blocked by ties than done. It gets few more probes than it took calls.
    private const int LeastProbes = 100;

    // A fresh probe cuts deeper than any stored sample, so subproblems with many columns get few iterations between probes.
    private const int ColumnsPerProbe = 200;
    private const double DescentShare = 0.1;

    private readonly Subproblem _subproblem = bundle.Subproblem;
    private readonly Point _best = evaluator.Best;
    private readonly Block<double> _anchor = arena.Block(centre.X.Length);
    private readonly Block<double> _scratch = arena.Block(centre.X.Length);
    private readonly Action<Point> _addSample = ball.Add;
    private bool _isLarge;
    private bool _masks;
    private long _version;

    /// <param name="followsPlanes">The bundle holds the planes of a descent, and its subproblem their solution.</param>
    /// <param name="isLarge">There are too many variables for bounds to be walls, and for probes to be spent freely.</param>
    public Verdict Run(bool followsPlanes, bool isLarge)
    {
        _isLarge = isLarge;
        _best.X.CopyTo(_anchor.Span);
        Verdict verdict = Verdict.Nothing;
        if (followsPlanes && !evaluator.Differences.AreInUse)
        {
            Begin(usesW: true, keepsFarPlanes: true, keepsSolution: true);
            verdict = Search(ProbesInDescent, Verdict.Nothing, keepsFarPlanes: true);
        }

        long probes = isLarge && stop.Widenings == 0 && budget.Gradients < centre.X.Length ? LeastProbes + budget.Gradients : long.MaxValue;
        if (verdict == Verdict.Nothing && !budget.IsSpent)
        {
            Begin(usesW: false, followsPlanes);
            verdict = Search(probes, Verdict.Blocked, followsPlanes);
        }

        // In the norm of W a thin hull of gradients is round, but W cannot follow a mask.
        if (verdict != Verdict.Nothing || budget.IsSpent || (!followsPlanes && centre.TouchesBound))
            return verdict;

        // Hundreds of weights from another norm would be undone one by one, at a new factor each.
        if (isLarge)
            _subproblem.Restart();
        Begin(usesW: true, followsPlanes);

        // A round hull needs no more probes than it has dimensions, and each costs products with W.
        return isLarge && probes > centre.X.Length ? Search(centre.X.Length, Verdict.Nothing, followsPlanes) : Search(probes, Verdict.Blocked, followsPlanes);
    }

    [MethodImpl(Compile.Hot)]
    private Verdict Search(long probes, Verdict whenOutOfProbes, bool keepsFarPlanes)
    {
        (int misses, int pulls, bool hasCut, bool hasPlane) = (0, 0, true, true);
        for (Patience patience = new(LeastFall); !budget.IsSpent;)
        {
            double extent = Aim(), norm = _subproblem.SquaredNorm, before = evaluator.Rows.Merit(_best);
            if (budget.IsSpent)
                break;
            if (hasPlane && Cancels())
            {
                if (!ball.TryPullIn())
                    return Verdict.Proof;
                (hasCut, hasPlane, patience) = (!bundle.IsEmpty, !bundle.IsEmpty, ++pulls <= MaxPulls ? new(LeastFall) : patience);
            }
            else if (probes-- == 0)
            {
                return whenOutOfProbes;
            }
            else if (hasCut && extent > 0)
            {
                hasCut = Probe(extent);
            }
            else if (++misses <= MaxMisses)
            {
                hasCut = hasPlane = true;
                sampler.Draw(centre.X, Ball.Rim * LeastRadiusInUnits(), scales.Units, UniformRound, _addSample);
            }
            else
            {
                break;
            }

            bool moved = _version != evaluator.Incumbent.Version;
            progress.Finish(moved);
            hasCut |= moved;
            if (moved && !FollowBest(keepsFarPlanes))
                return Verdict.WayDown;
            if (!patience.Allows(before - evaluator.Rows.Merit(_best), stop.WorthwhileGain, norm, _subproblem.Support.Length))
                break;
        }

        return Verdict.Nothing;
    }

    /// <returns>Whether the probe's planes cut off the subproblem's solution.</returns>
    [MethodImpl(Compile.Hot)]
    private bool Probe(double extent)
    {
        if (!stepper.TakePart(Math.Min(1, Ball.Rim / extent), Math.Min(1, extent) * (1 - Ball.Rim) * LeastRadiusInUnits()))
            return false;

        double before = _subproblem.LeastGain;
        ball.Add(stepper.Trial);
        _subproblem.Begin();
        return _subproblem.LeastGain < Math.Min(before, _subproblem.Gain / 2) || before < DescentShare * _subproblem.Gain;
    }

    private void Begin(bool usesW, bool keepsFarPlanes, bool keepsSolution = false)
    {
        bool isCentred = centre.X.SequenceEqual(_best.X);
        MoveToBest();
        scales.Equilibrate(centre);
        stop.Follow();
        _masks = _isLarge && !usesW && evaluator.Region.Box.IsBounded;
        if (!usesW)
            diagonal.Reset(stop.Radius / stop.RadiusInUnits);
        if (!keepsSolution)
        {
            bundle.Use(usesW ? curvature.W : diagonal, hasBoundWalls: !_isLarge);
            _subproblem.Reach = usesW ? curvature.Reach : LeastRadiusInUnits() / scales.Slope(scales.Steepness) is > 0 and < 1e290 and double reach ? reach : 1;
        }

        if (stop.IsFlat(centre))
            bundle.Clear();
        evaluator.Differences.Focus(centre, (1 - Ball.Rim) * LeastRadiusInUnits() * scales.Slope(evaluator.Differences.AreInUse ? evaluator.Differences.Steepness : centre.Gradient) / centre.X.Length);
        ball.Recentre(keepsFarPlanes);
        if (!(isCentred && keepsFarPlanes) || bundle.IsEmpty)
            ball.Add(centre);
    }

    private void MoveToBest()
    {
        // A best point without a gradient can still be the centre, and the others' gradients prove it stationary.
        _version = evaluator.Incumbent.Version;
        if (_best.IsUsable)
        {
            centre.CopyFrom(_best);
            return;
        }

        _best.X.CopyTo(centre.X);
        _best.Rows.CopyTo(centre.Rows);
        (centre.Value, centre.TouchesBound, centre.IsBlurred) = (_best.Value, _best.TouchesBound, true);
    }

    /// <returns>False if the best point has drifted too far.</returns>
    private bool FollowBest(bool keepsFarPlanes)
    {
        MoveToBest();
        stop.Follow();
        Vectors.AddScaled(centre.X, -1, _anchor.Span, _scratch.Span);
        bool isNear = stop.Extent(_scratch.Span) <= LongestDrift;
        ball.Recentre(keepsFarPlanes);
        if (bundle.IsEmpty)
            ball.Add(centre);
        return isNear;
    }

    /// <summary>The radius, in units, of a ball that lies within both of the stopping test's.</summary>
    private double LeastRadiusInUnits() => Math.Min(stop.RadiusInUnits, stop.Radius / Vectors.MaxMagnitude(scales.Units));

    /// <summary>Solves the subproblem with the reach that carries its step to the rim, or as near as the planes let it.</summary>
    /// <returns>The step's extent.</returns>
    [MethodImpl(Compile.Hot)]
    private double Aim()
    {
        if (bundle.IsEmpty)
            ball.Add(centre);
        double extent = 0;
        for (int pass = 0; pass < MaxAims && !budget.IsSpent; pass++)
        {
            Solve();
            extent = stop.Extent(stepper.Aim());
            progress.Stationarity = evaluator.Region.Box.LargestProjected(centre.X, stop.Radius, _subproblem.Combination);
            if (extent is > 0.3 and < 30 || pass == MaxAims - 1 || (extent < 1 && SumVanishes()))
                break;
            _subproblem.Reach = Math.Clamp(_subproblem.Reach * Math.Clamp(2 / extent, 1e-6, 1e6), 1e-290, 1e290);
        }

        bundle.Samples.RenewSupport();
        return extent;
    }

    private void Solve()
    {
        for (int pass = 0; pass == 0 || (pass <= MaxAims && _masks && TryMask()); pass++)
        {
            _subproblem.Begin();
            for (int work = 0; (isExact || work < ColumnsPerProbe) && _subproblem.Improve(isExact ? 1 : DescentShare);)
                work += _subproblem.Support.Length;
        }
    }

    private bool TryMask()
    {
        bool hasChanged = diagonal.Mask(_subproblem, Ball.Rim * stop.Radius);
        if (hasChanged)
            _subproblem.Use(diagonal);
        return hasChanged;
    }

    private bool Cancels() => SumVanishes() && ball.Gap() + certifier.Slack <= stop.ValueTolerance;

    [MethodImpl(Compile.Hot)]
    private bool SumVanishes()
    {
        if (!stop.MayCancel(progress.Stationarity))
            return false;
        certifier.Draw(_subproblem.Weights, stop.Radius, isRadiusFixed: true);
        return stop.Cancels(certifier) && !LeansOnCurvature();
    }

    /// <summary>Huge multipliers can make any vector from the slight turn of a row's gradient across the ball, or from its errors.</summary>
    private bool LeansOnCurvature()
    {
        double weight = 0;
        foreach (int column in _subproblem.Support)
        {
            if (column >= 0 && bundle.Samples.SourceOf(column) >= 0 && (evaluator.Differences.AreInUse || !bundle.Samples.Point(column).SequenceEqual(centre.X)))
                weight += _subproblem.Weights[column];
        }

        return weight > 0 && weight * Math.Sqrt(stop.Tolerance + Rounding.Unit) > scales.Slope(scales.Steepness) && scales.Slope(scales.Steepness) > 0;
    }
}
