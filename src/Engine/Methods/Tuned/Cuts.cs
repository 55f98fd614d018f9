namespace GradientSampling;

/// <summary>
/// The sampling phase. It probes inside the ball along the subproblem's direction, where a gradient either cuts
/// off the subproblem's solution or confirms a way down. Uniform samples follow when probes do neither.
/// </summary>
internal sealed class Cuts(Arena arena, Parts parts, Scales scales)
{
    // Shares of the radius. They leave room for rounding, which must not put a sample outside the ball.
    private const double ProbeShare = 0.98;
    private const double KeptShare = 0.99;

    // A fresh probe cuts deeper than any stored sample, so large subproblems get few iterations between probes.
    private const int ColumnsPerProbe = 200;
    private const double DescentShare = 0.1;
    private const double Jitter = 0.1;
    private const int MaxMoves = 3;
    private const int MaxMaskPasses = 4;

    private readonly Point _current = parts.Current;
    private readonly SampleSet _samples = parts.Samples;
    private readonly Subproblem _subproblem = parts.Samples.Subproblem;
    private readonly Patience _patience = new(parts.Samples);
    private readonly Block _scratch = arena.Block(parts.Dimension);
    private Metric? _learnedMetric;
    private int _moves;

    public ProbeStepRule StepRule { get; } = new();

    public SamplingMetric Metric { get; } = new(arena, parts, scales);

    /// <summary>The largest magnitude in Gy, less the components that push against a bound.</summary>
    public double Stationarity { get; private set; }

    public void Begin(double radius)
    {
        (_moves, _learnedMetric) = (0, null);
        Metric.Reset();
        _patience.Begin();
        parts.Evaluator.Differences.Resolve(radius);
        Recentre(radius);
    }

    /// <returns>The length of the direction, whose end is the probe.</returns>
    public double FindDirection(Span<double> direction, double radius)
    {
        double length = ProbeShare * radius;
        SolveInexactly();
        for (int pass = 0; pass < MaxMaskPasses && parts.Box.IsBounded && _learnedMetric is null && Metric.Mask(_subproblem, length); pass++)
        {
            _subproblem.Use(Metric);
            _patience.Excuse();
            SolveInexactly();
        }

        Stationarity = parts.Box.LargestProjected(_current.X, length, _subproblem.Combination);

        double norm = Vectors.Norm(_subproblem.Image), factor = norm > 0 ? length / norm : 0;
        Vectors.Scale(-factor, _subproblem.Image, direction);
        StepRule.PromisedSlope = -factor * _subproblem.SquaredNorm;
        StepRule.Prepare(1, length, 0);

        // The direction runs along the kinks, where differences would mix the pieces.
        if (parts.Evaluator.Differences.AreInUse)
        {
            Vectors.Scale(1 - Jitter, direction, _scratch.Span);
            parts.Random.PointInBall(_scratch.Span, Jitter * length, direction);
        }

        return length;
    }

    /// <summary>Notes a null step. When cuts stop paying, it goes on in the norm of W, in which a thin hull of gradients is round.</summary>
    /// <returns>How many uniform samples to draw; null once that has stopped paying too.</returns>
    public int? CountCut(Metric inverseHessian)
    {
        // W cannot follow the mask, so it is of no use on a bound.
        int? samples = _patience.CountCut();
        if (samples is not null || _learnedMetric is not null || _current.TouchesBound)
            return samples;

        _subproblem.Use(_learnedMetric = inverseHessian);
        _patience.Begin();
        return 0;
    }

    /// <summary>Follows the iterate after a short step.</summary>
    /// <returns>False after several: such steps would creep on for long.</returns>
    public bool TryRecentre(double radius)
    {
        Recentre(radius);
        return ++_moves <= MaxMoves;
    }

    /// <summary>Adds a sample. A full set drops its oldest one without weight or, if all have some, is aggregated into one column.</summary>
    public void Add(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        if (_samples.IsFull && _samples.Oldest(sparedSerial: -1, idleOnly: true) is >= 0 and int idle)
            _samples.RemoveAt(idle);
        if (_samples.IsFull)
        {
            _subproblem.Combination.CopyTo(_scratch.Span);
            _samples.Clear();
            _samples.Add(_current.X, _scratch.Span, SampleSet.StandIn);
        }

        _samples.Add(x, gradient, value);
    }

    /// <summary>Removes the samples that no certificate for the best point may hold.</summary>
    public void DropInadmissible(double radius)
    {
        KeepWithin(parts.Evaluator.Best.X, radius);
        for (int index = _samples.Count - 1; index >= 0; index--)
        {
            if (_samples.IsStandIn(index))
                _samples.RemoveAt(index);
        }

        if (_samples.Count == 0)
            Recentre(radius);
        _patience.Excuse();
    }

    private void Recentre(double radius)
    {
        KeepWithin(_current.X, radius);
        Add(_current.X, _current.Gradient, parts.Evaluator.Differences.AreInUse ? SampleSet.StandIn : _current.Value);
        _patience.Renew();
    }

    private void KeepWithin(ReadOnlySpan<double> centre, double radius)
    {
        // Many columns may leave. One refactorization beats so many deletions, and heeds the deadline.
        _subproblem.Use(_learnedMetric ?? Metric);
        _samples.KeepWithin(centre, KeptShare * radius);
    }

    /// <summary>Stops as soon as every sample falls along the direction.</summary>
    private void SolveInexactly()
    {
        _subproblem.Begin(_samples.Count - 1);
        for (int work = 0; work < ColumnsPerProbe && _subproblem.Improve(); work += _subproblem.Support.Length)
        {
            if (_subproblem.LeastSlope >= DescentShare * _subproblem.SquaredNorm)
                break;
        }
    }
}
