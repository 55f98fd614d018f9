using System.Numerics.Tensors;

namespace GradientSampling;

/// <summary>
/// The sampling phase. It probes inside the ball along the subproblem's direction, where a gradient either cuts
/// off the subproblem's solution or confirms a way down. Uniform samples follow when probes do neither.
/// </summary>
internal sealed class Cuts(Arena arena, Parts parts, Scales scales)
{
    /// <summary>The size of a round of uniform samples.</summary>
    public const int UniformRound = 4;

    // A fresh probe cuts deeper than any stored sample, so large subproblems get few iterations between probes.
    private const int ColumnsPerProbe = 200;
    private const double DescentShare = 0.1;
    private const double Jitter = 0.1;
    private const int LeastPatience = 20;
    private const int PatiencePerColumn = 2;
    private const int CutsPerCapacity = 3;
    private const int MaxMoves = 3;
    private const double ProbeShare = 0.98;
    private const int MaxMisses = 8;
    private const int MaxMaskPasses = 4;

    private readonly Point _current = parts.Current;
    private readonly SampleSet _samples = parts.Samples;
    private readonly Subproblem _subproblem = parts.Samples.Subproblem;
    private readonly DiagonalMetric _metric = new(arena, parts.Dimension);
    private readonly Block _scratch = arena.Block(parts.Dimension);
    private Metric? _learnedMetric;
    private int _moves;
    private int _misses;
    private long _cuts;
    private long _patience;
    private double _leastNorm;
    private double _milestone;

    public ProbeStepRule StepRule { get; } = new();

    /// <summary>The diagonal of the metric: the squared units, and zero where a bound takes up the gradient.</summary>
    public ReadOnlySpan<double> Metric => _metric.Diagonal;

    /// <summary>The largest magnitude in Gy, less the components that push against a bound.</summary>
    public double Stationarity { get; private set; }

    public void Begin(double radius)
    {
        Vectors.Multiply(scales.Units, scales.Units, _metric.Diagonal);
        _moves = _misses = 0;
        (_cuts, _learnedMetric) = (0, null);
        parts.Evaluator.Differences.Resolve(radius);
        Recentre(radius);
    }

    /// <summary>Follows the iterate after a short step.</summary>
    /// <returns>False after several: such steps would creep on for long.</returns>
    public bool TryRecentre(double radius)
    {
        Recentre(radius);
        return ++_moves <= MaxMoves;
    }

    /// <summary>Goes on in the norm of W, in which a thin hull of gradients is round.</summary>
    /// <returns>False if that has been tried, or if bounds have a say, which W cannot follow.</returns>
    public bool TryLearnedMetric(Metric inverseHessian)
    {
        if (_learnedMetric is not null || _current.TouchesBound)
            return false;

        _learnedMetric = inverseHessian;
        _subproblem.Use(inverseHessian);
        _cuts = _misses = 0;
        _leastNorm = _milestone = double.PositiveInfinity;
        return true;
    }

    public void Add(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        if (_samples.IsFull)
            MakeRoom();
        _samples.Add(x, gradient, value);
    }

    /// <summary>Removes the samples that no certificate for the best point may hold.</summary>
    public void DropInadmissible(double radius)
    {
        _samples.KeepWithin(parts.Evaluator.Best.X, radius * StoppingTest.BallMargin);
        for (int index = _samples.Count - 1; index >= 0; index--)
        {
            if (_samples.IsStandIn(index))
                _samples.RemoveAt(index);
        }

        if (_samples.Count == 0)
            Recentre(radius);
        _leastNorm = double.PositiveInfinity;
    }

    /// <returns>The length of the direction, whose end is the probe.</returns>
    public double FindDirection(Span<double> direction, double radius)
    {
        double length = ProbeShare * radius;
        SolveInexactly();
        for (int pass = 0; pass < MaxMaskPasses && parts.Box.IsBounded && _learnedMetric is null && UpdateMask(length); pass++)
            SolveInexactly();

        _subproblem.Combination.CopyTo(_scratch.Span);
        parts.Box.Project(_current.X, length, _scratch.Span);
        Stationarity = Vectors.MaxMagnitude(_scratch.Span);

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

    /// <summary>Notes a null step.</summary>
    /// <returns>How many uniform samples to draw; null if more cuts are unlikely to help.</returns>
    public int? CountCut()
    {
        // While pieces are still being found, the squared norm halves as their number doubles.
        double norm = _subproblem.SquaredNorm;
        if (norm < _milestone / 2)
            (_milestone, _patience) = (norm, _cuts + LeastPatience + (PatiencePerColumn * _subproblem.Support.Length));
        if (++_cuts > Math.Min(_patience, LeastPatience + ((long)CutsPerCapacity * _samples.Gradients.Capacity)))
            return null;

        bool hasCut = norm > 0 && norm < _leastNorm * (1 - 1e-9);
        _leastNorm = Math.Min(_leastNorm, norm);
        return hasCut ? 0 : ++_misses <= MaxMisses ? UniformRound : null;
    }

    private void Recentre(double radius)
    {
        // Most columns leave. One refactorization beats so many deletions, and heeds the deadline.
        _subproblem.Use(_learnedMetric ?? _metric);
        _samples.KeepWithin(_current.X, radius * StoppingTest.BallMargin);
        Add(_current.X, _current.Gradient, parts.Evaluator.Differences.AreInUse ? SampleSet.StandIn : _current.Value);
        _leastNorm = _milestone = double.PositiveInfinity;
    }

    /// <summary>Drops the oldest sample without weight or, if all have some, aggregates them into one column.</summary>
    private void MakeRoom()
    {
        int idle = _samples.Oldest(sparedSerial: -1, idleOnly: true);
        if (idle >= 0)
        {
            _samples.RemoveAt(idle);
            return;
        }

        _subproblem.Combination.CopyTo(_scratch.Span);
        _samples.Clear();
        _samples.Add(_current.X, _scratch.Span, SampleSet.StandIn);
    }

    /// <summary>Stops as soon as every sample falls along the direction.</summary>
    private void SolveInexactly()
    {
        _subproblem.Begin(_samples.Count - 1);
        for (int work = 0; work < ColumnsPerProbe && _subproblem.Improve(); work += _subproblem.Support.Length)
        {
            if (TensorPrimitives.Min(_subproblem.Slopes) >= DescentShare * _subproblem.SquaredNorm)
                break;
        }
    }

    /// <summary>
    /// Masks the components of Gy that a nearby bound takes up. Masked ones that pull inward come back only
    /// when they outweigh the rest, since each change costs a factorization.
    /// </summary>
    /// <returns>Whether the metric changed.</returns>
    private bool UpdateMask(double reach)
    {
        ReadOnlySpan<double> x = _current.X, combination = _subproblem.Combination, units = scales.Units;
        Span<double> diagonal = _metric.Diagonal;
        double inward = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (diagonal[i] == 0 && !parts.Box.Blocks(i, x[i], combination[i], reach))
                inward += units[i] * combination[i] * units[i] * combination[i];
        }

        bool unmasks = inward > _subproblem.SquaredNorm, changed = false;
        for (int i = 0; i < x.Length; i++)
        {
            double entry = parts.Box.Blocks(i, x[i], combination[i], reach) ? 0 : unmasks ? units[i] * units[i] : diagonal[i];
            changed |= entry != diagonal[i];
            diagonal[i] = entry;
        }

        if (changed)
        {
            _subproblem.Use(_metric);
            _leastNorm = double.PositiveInfinity;
        }

        return changed;
    }
}
