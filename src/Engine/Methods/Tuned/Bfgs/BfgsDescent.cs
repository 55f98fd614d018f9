namespace GradientSampling;

/// <summary>BFGS on the iterate's gradient alone, with a weak Wolfe search. It needs no convexity, and one pass over W an iteration.</summary>
internal sealed class BfgsDescent
{
    private readonly Point _current;
    private readonly QuasiNewton _quasiNewton;
    private readonly LineSearch _lineSearch;
    private readonly Convergence _convergence;
    private readonly Leaps _leaps;
    private readonly Curvature _curvature;
    private readonly Evaluator _evaluator;
    private readonly Scales _scales;
    private readonly StoppingTest _stop;
    private readonly Progress _progress;
    private readonly Budget _budget;
    private readonly Block<double> _direction;
    private readonly Action<Point, double> _keepIfNear;
    private double _length;

    public BfgsDescent(
        Arena arena, Point current, QuasiNewton quasiNewton, LineSearch lineSearch, Convergence convergence, Leaps leaps, Bundle bundle,
        Curvature curvature, Evaluator evaluator, Scales scales, StoppingTest stop, Progress progress, Budget budget)
    {
        (_current, _quasiNewton, _lineSearch, _convergence, _leaps) = (current, quasiNewton, lineSearch, convergence, leaps);
        (_curvature, _evaluator, _scales, _stop, _progress, _budget) = (curvature, evaluator, scales, stop, progress, budget);
        _direction = arena.Block(current.X.Length);

        // The last trials are free samples for a certificate.
        _keepIfNear = (trial, step) =>
        {
            if (step * _length <= stop.Radius && !trial.IsBlurred)
                bundle.Add(trial);
        };
    }

    /// <summary>Starts from a W that holds no variable still.</summary>
    public void Begin()
    {
        _quasiNewton.Begin();
        _convergence.Begin();
        _leaps.Begin();
    }

    /// <summary>Starts from the W that the last solve left.</summary>
    public void BeginWarm(bool hasChanged)
    {
        if (hasChanged)
            _quasiNewton.BeginWarm();
        _convergence.Begin();
        _leaps.Begin();
    }

    /// <summary>The last run ended too early, so asks more of the next.</summary>
    public void Tighten() => _convergence.Tighten();

    /// <summary>Descends until the iterates settle, or stop gaining.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run()
    {
        Resume();
        for (Pace pace = Pace.Moving; pace != Pace.Ended && !_budget.IsSpent && !_convergence.IsFlat();)
        {
            _progress.Stationarity = _evaluator.Region.Box.LargestProjected(_current.X, 0, _current.Gradient);
            double before = _current.Value, step = pace == Pace.Crawling ? Leap() : Step();
            pace = pace == Pace.Crawling ? Pace.Moving : Learn(step, hasGained: _current.Value < before);
            _progress.Finish(moved: step > 0);
            if (pace == Pace.Astray && _evaluator.Best.IsUsable)
            {
                _current.CopyFrom(_evaluator.Best);
                Relearn();
            }
        }
    }

    [MethodImpl(Compile.Hot)]
    private double Step()
    {
        _length = _quasiNewton.FindDirection(_direction.Span, _stop.Radius);
        return _lineSearch.Step(_direction.Span, _quasiNewton.StepRule, _keepIfNear);
    }

    [MethodImpl(Compile.Hot)]
    private Pace Learn(double step, bool hasGained)
    {
        // A step that neither gains nor teaches W anything is as good as none.
        if (_budget.IsSpent || !(step > 0 && (hasGained || Vectors.Dot(_lineSearch.Displacement, _lineSearch.GradientChange) > 0)))
            return Pace.Ended;

        _scales.Observe(_current);
        _stop.Follow();
        Pace pace = _convergence.Observe(_lineSearch.Displacement, step * _length);
        _quasiNewton.Update(step, _lineSearch.Displacement, _lineSearch.GradientChange);
        return pace;
    }

    private double Leap()
    {
        _leaps.FindDirection(_direction.Span);
        double step = _lineSearch.Step(_direction.Span, _leaps);
        Relearn();
        return step;
    }

    /// <summary>Starts afresh after a leap or its undoing. The old W would lead back, not down to the kink.</summary>
    private void Relearn()
    {
        _scales.Equilibrate(_current);
        _curvature.Reset(wantsFactor: true);
        _curvature.AimFor(_scales.Length(_direction.Span), _scales.Steepness);
        _quasiNewton.Begin();
        Resume();
    }

    private void Resume()
    {
        _stop.Follow();
        _quasiNewton.Resume();
        _convergence.Resume();
    }
}
