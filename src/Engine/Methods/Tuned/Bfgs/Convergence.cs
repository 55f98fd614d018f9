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

    /// <summary>Its iterates stay within the sampling ball, it finds no step, or it wanders without gaining.</summary>
    Ended,
}

/// <summary>Watches BFGS, and tells when it is time to sample.</summary>
internal sealed class Convergence(Arena arena, Point current, Curvature curvature, StoppingTest stop, Leaps leaps, Budget budget)
{
    // Iterates have settled when they stay this share of the radius from an anchor. Each false alarm tightens it.
    private const double FirstBall = 0.5;
    private const double Tightening = 0.1;
    private const double PatienceShare = 0.1;
    private const int LeastPatience = 3;
    private const int IdleWindowLimit = 3;

    private readonly Block<double> _drift = arena.Block(current.X.Length);
    private readonly Block<double> _windowStart = arena.Block(current.X.Length);
    private double _ball;
    private int _nearAnchor;
    private int _inWindow;
    private int _idleWindows;
    private double _anchorValue;
    private double _windowValue;
    private double _windowMove;

    // Dense BFGS needs about 2n iterations for a digit. Limited memory gains nothing from waiting so long.
    private int WindowLength => 20 + (2 * Math.Min(current.X.Length, curvature.W.Memory));

    public void Begin() => _ball = FirstBall;

    public void Tighten() => _ball *= Tightening;

    public void Resume()
    {
        _nearAnchor = _inWindow = _idleWindows = 0;
        _windowValue = _windowMove = double.PositiveInfinity;
        leaps.StartTrail();
        current.X.CopyTo(_windowStart.Span);
    }

    /// <summary>Whether the gradient is a certificate by itself. After a false alarm that is not trusted until BFGS has moved.</summary>
    public bool IsFlat() => (_ball == FirstBall || _inWindow > LeastPatience) && stop.IsFlat(current);

    /// <summary>Notes a step of the given length, which led to the iterate.</summary>
    public Pace Observe(ReadOnlySpan<double> step, double length) =>
        HasSettled(step, length) ? Pace.Ended : ++_inWindow < WindowLength ? Pace.Moving : CloseWindow();

    [MethodImpl(Compile.Hot)]
    private bool HasSettled(ReadOnlySpan<double> step, double length)
    {
        if (length > _ball * stop.Radius)
        {
            _nearAnchor = 0;
            return false;
        }

        Vectors.AddScaled(_drift.Span, 1, step, _drift.Span);
        if (_nearAnchor == 0 || stop.Extent(_drift.Span) > _ball || _anchorValue - current.Value > stop.WorthwhileGain)
        {
            _drift.Span.Clear();
            (_nearAnchor, _anchorValue) = (0, current.Value);
        }

        // With many kinks, steps are far shorter than the distance that is left.
        return ++_nearAnchor > LeastPatience + (PatienceShare * Math.Min(WindowLength / 2, budget.Iterations));
    }

    private Pace CloseWindow()
    {
        double move = Vectors.Distance(_windowStart.Span, current.X);
        if (_windowValue - current.Value > stop.WorthwhileGain || move < _windowMove / 2)
            (_idleWindows, _windowMove) = (0, move);
        else
            _idleWindows++;

        (_inWindow, _windowValue) = (0, current.Value);
        current.X.CopyTo(_windowStart.Span);
        return _idleWindows >= IdleWindowLimit ? Pace.Ended : leaps.Extend(move);
    }
}
