namespace GradientSampling;

/// <summary>How BFGS is getting on.</summary>
internal enum Pace
{
    /// <summary>It still gains, or still closes in.</summary>
    Moving,

    /// <summary>It gains, in tiny steps along a steady course.</summary>
    Crawling,

    /// <summary>It has not won back what a leap lost.</summary>
    Astray,

    /// <summary>Its iterates stay within the sampling radius.</summary>
    Settled,

    /// <summary>It finds no step, or wanders without gaining.</summary>
    Stuck,
}

/// <summary>Watches BFGS, and tells when it is time to sample.</summary>
internal sealed class Convergence(Arena arena, Parts parts, StoppingTest stop, Leaps leaps)
{
    // Iterates have settled when they stay this share of the radius from an anchor. Each false alarm tightens it.
    private const double FirstBall = 0.5;
    private const double Tightening = 0.1;
    private const int MaxTightenings = 3;
    private const double PatienceShare = 0.1;
    private const int LeastPatience = 3;
    private const int IdleWindowLimit = 3;

    private readonly Point _current = parts.Current;
    private readonly Block _anchor = arena.Block(parts.Dimension);
    private readonly Block _windowStart = arena.Block(parts.Dimension);

    // Dense BFGS needs about 2n iterations for a digit. Limited memory gains nothing from waiting so long.
    private readonly int _windowLength = 20 + (2 * Math.Min(parts.Dimension, parts.InverseHessian.Memory));
    private double _strictness;
    private double _resumedAt;
    private int _tightenings;
    private int _nearAnchor;
    private int _inWindow;
    private int _idleWindows;
    private double _windowValue;
    private double _windowMove;

    public void Begin()
    {
        (_strictness, _tightenings) = (1, 0);
        Resume();
    }

    public void Resume()
    {
        _nearAnchor = _inWindow = _idleWindows = 0;
        _resumedAt = _current.Value;
        _windowValue = _windowMove = double.PositiveInfinity;
        leaps.StartTrail();
        _current.X.CopyTo(_windowStart.Span);
    }

    /// <summary>Sampling came too early, so asks more of BFGS before the next time.</summary>
    /// <returns>False if that has been tried often enough.</returns>
    public bool TryTighten()
    {
        _strictness *= Tightening;
        return ++_tightenings <= MaxTightenings;
    }

    /// <summary>Whether a gradient is so small that it may be a certificate by itself.</summary>
    public bool IsFlat(double stationarity) => stationarity <= _strictness * stop.GradientTolerance;

    /// <summary>Notes a step of the given length, which led to the iterate.</summary>
    public Pace Observe(double length, double radius)
    {
        if (HasSettled(length, FirstBall * _strictness * radius))
            return _current.Value < _resumedAt ? Pace.Settled : Pace.Stuck;
        return ++_inWindow < _windowLength ? Pace.Moving : CloseWindow();
    }

    [MethodImpl(Compile.Hot)]
    private bool HasSettled(double length, double ball)
    {
        if (length > ball)
        {
            _nearAnchor = 0;
            return false;
        }

        if (_nearAnchor == 0 || Vectors.Distance(_anchor.Span, _current.X) > ball)
        {
            _current.X.CopyTo(_anchor.Span);
            _nearAnchor = 0;
        }

        // With many kinks, steps are far shorter than the distance that is left.
        return ++_nearAnchor > LeastPatience + (PatienceShare * Math.Min(_windowLength / 2, parts.Budget.Iterations));
    }

    private Pace CloseWindow()
    {
        double move = Vectors.Distance(_windowStart.Span, _current.X);
        if (_windowValue - _current.Value > stop.WorthwhileGain || move < _windowMove / 2)
            (_idleWindows, _windowMove) = (0, move);
        else
            _idleWindows++;

        (_inWindow, _windowValue) = (0, _current.Value);
        _current.X.CopyTo(_windowStart.Span);
        return _idleWindows >= IdleWindowLimit ? Pace.Stuck : leaps.Extend(move);
    }
}
