namespace GradientSampling;

/// <summary>
/// The default method. BFGS does the work. When it stops gaining, samples either prove the point stationary
/// or show a way down, and if BFGS cannot follow that way, it restarts from a random point nearby.
/// </summary>
internal sealed class TunedMethod : Method
{
    // Without dense BFGS, memory must stay linear: samples get this many entries, or a fixed number of vectors.
    private const int SampleEntries = 1 << 20;
    private const int LeastSamples = 20;

    // A search that runs this many times past its probe shows that BFGS had stopped far from a solution.
    private const double LongStep = 30;

    private readonly Scales _scales;
    private readonly StoppingTest _stop;
    private readonly QuasiNewton _quasiNewton;
    private readonly Convergence _convergence;
    private readonly Cuts _cuts;
    private readonly Restarts _restarts;
    private readonly Leaps _leaps;
    private Phase _phase;
    private Verdict _verdict;
    private bool _mayResume;
    private double _length;

    private TunedMethod(Arena arena, Parts parts)
        : base(arena, parts)
    {
        _scales = new(arena, parts.Dimension);
        _restarts = new(arena, parts, _scales);
        _stop = new(arena, parts, _scales);
        _quasiNewton = new(arena, parts, _scales);
        _leaps = new(arena, parts);
        _convergence = new(arena, parts, _stop, _leaps);
        _cuts = new(arena, parts, _scales);
    }

    private enum Phase
    {
        QuasiNewton,
        Leaping,
        Sampling,
        Restarting,
        Stalled,
    }

    public override StepRule StepRule => _phase switch
    {
        Phase.Sampling => _cuts.StepRule,
        Phase.Leaping => _leaps,
        _ => _quasiNewton.StepRule,
    };

    public override ReadOnlySpan<double> BallUnits => _phase == Phase.Restarting ? _restarts.Units : [];

    public override bool HasStalled => _phase == Phase.Stalled;

    public static TunedMethod Create(Arena arena, int dimension, int? history, IDenseAlgebra algebra, int threads)
    {
        // A certificate needs n + 1 points at most; the rest is room to exchange them.
        long capacity = dimension + (dimension / 4L) + 10;
        if (history is not null)
            capacity = Math.Min(capacity, Math.Max(LeastSamples, SampleEntries / dimension));
        return new(arena, new(arena, dimension, history, (int)Math.Min(capacity, int.MaxValue - 2), Patience.UniformRound, algebra, threads, rescalesHistory: true));
    }

    public override void Begin(double tolerance, Start start)
    {
        _scales.Begin(Current.Gradient);
        _stop.Begin(tolerance);
        _restarts.Begin();
        _leaps.Begin();
        _convergence.Begin();
        Parts.Samples.Clear();
        (_phase, Radius, Stationarity) = (Phase.QuasiNewton, _stop.Radius, double.NaN);
        if (start == Start.Cold)
            _quasiNewton.Begin();
        else if (start == Start.Warm)
            _quasiNewton.BeginWarm(Radius);
        else
            _quasiNewton.Resume();
    }

    [MethodImpl(Compile.Hot)]
    public override void FindDirection()
    {
        if (_phase == Phase.Restarting)
            Resume();

        if (_phase == Phase.Leaping)
            _length = _leaps.FindDirection(Direction);

        if (_phase == Phase.QuasiNewton)
        {
            Stationarity = _quasiNewton.Stationarity();
            if (_convergence.IsFlat(Stationarity))
                StartSampling(mayResume: true);
            else
                _length = _quasiNewton.FindDirection(Direction, Radius);
        }

        if (_phase == Phase.Sampling)
        {
            _length = _cuts.FindDirection(Direction, Radius);
            Stationarity = _cuts.Stationarity;
        }
    }

    public override bool TryCertify()
    {
        _verdict = _phase == Phase.Sampling ? _stop.Judge(Stationarity, Radius, isLenient: _restarts.IsFruitless) : Verdict.Unproven;

        // The samples have cancelled, so their direction is noise.
        if (_verdict != Verdict.Unproven)
            _cuts.StepRule.PromisedSlope = 0;
        return _verdict == Verdict.Stationary;
    }

    [MethodImpl(Compile.Hot)]
    public override void Notice(Point trial, double step)
    {
        // BFGS leaves free samples behind, but differences there are too likely to straddle a kink.
        if (step * _length <= Radius && (_phase == Phase.Sampling || !Parts.Evaluator.Differences.AreInUse))
            _cuts.Add(trial.X, trial.Gradient, trial.Value);
    }

    [MethodImpl(Compile.Hot)]
    public override int Advance(double step)
    {
        double before = Current.Value;
        if (step > 0)
            MoveToAccepted();
        return _phase switch
        {
            Phase.Sampling => step > 0 ? AfterDescent(step) : AfterCut(),
            Phase.Leaping => Relearn(),
            _ => AfterQuasiNewtonStep(step, hasGained: Current.Value < before),
        };
    }

    public override void AddSample(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        if (_phase == Phase.Sampling)
        {
            _cuts.Add(x, gradient, value);
            return;
        }

        MoveTo(x, gradient, value);
        _scales.Observe(gradient);
    }

    // The transitions below return, as Advance does, how many random samples to draw.
    [MethodImpl(Compile.Hot)]
    private int AfterQuasiNewtonStep(double step, bool hasGained)
    {
        // A step that neither gains nor teaches W anything is as good as none.
        bool isUseful = step > 0 && (hasGained || Vectors.Dot(Displacement, GradientChange) > 0);
        if (isUseful)
        {
            _scales.Observe(Current.Gradient);
            _quasiNewton.Update(step, Displacement, GradientChange);
            Radius = _stop.Radius;
        }

        Pace pace = isUseful ? _convergence.Observe(step * _length, Radius) : Pace.Stuck;
        if (pace == Pace.Crawling)
            _phase = Phase.Leaping;
        else if (pace == Pace.Astray && MoveToBestIfBeyond(0))
            return Relearn();
        else if (pace != Pace.Moving)
            StartSampling(mayResume: pace == Pace.Settled);
        return 0;
    }

    private void StartSampling(bool mayResume)
    {
        _restarts.NoteEnd(Current.Value);
        Parts.Evaluator.Prefer(Current);
        MoveToBestIfBeyond(0);
        (_phase, _mayResume, Radius) = (Phase.Sampling, mayResume, _stop.Radius);
        _scales.Equilibrate(Current.Gradient);
        _cuts.Begin(Radius);
    }

    /// <summary>Starts BFGS afresh after a leap or its undoing. The old W would lead back, not down to the kink.</summary>
    private int Relearn()
    {
        _scales.Equilibrate(Current.Gradient);
        _quasiNewton.Restart(_scales.Length(Direction));
        Resume();
        return 0;
    }

    private int AfterDescent(double step)
    {
        if (step > LongStep)
            return Restart(knowsDescent: true);
        return !_mayResume && _cuts.TryRecentre(Radius) ? 0 : ResumeOrRestart(knowsDescent: true);
    }

    private int AfterCut()
    {
        if (_verdict == Verdict.TooCoarse)
            return Refine();
        if (_verdict == Verdict.Inadmissible)
        {
            MoveToBestIfBeyond(0);
            _cuts.DropInadmissible(Radius);
        }

        return _cuts.CountCut(_quasiNewton.Metric) ?? ResumeOrRestart();
    }

    private int Refine()
    {
        if (!_stop.TryShrinkRadius())
            return ResumeOrRestart();

        if (_mayResume)
            Resume();
        else
            StartSampling(mayResume: false);
        return 0;
    }

    private int ResumeOrRestart(bool knowsDescent = false)
    {
        if (!_mayResume || !_convergence.TryTighten())
            return Restart(knowsDescent);

        Resume();
        return 0;
    }

    private void Resume()
    {
        (_phase, Radius) = (Phase.QuasiNewton, _stop.Radius);
        _restarts.NoteStart(Current.Value);
        _quasiNewton.Resume();
        _convergence.Resume();
    }

    /// <returns>One sample to draw, the new iterate; none if restarts no longer pay.</returns>
    private int Restart(bool knowsDescent)
    {
        MoveToBestIfBeyond(0);
        if (!_restarts.TryPlan(_stop.WorthwhileGain, _cuts.Metric.Diagonal, knowsDescent))
        {
            _phase = Phase.Stalled;
            return 0;
        }

        (_phase, Radius) = (Phase.Restarting, _restarts.Radius);
        _quasiNewton.Restart(_restarts.Reach);
        _convergence.Begin();
        Parts.Evaluator.Differences.Forget();
        Parts.Samples.Clear();
        return 1;
    }
}
