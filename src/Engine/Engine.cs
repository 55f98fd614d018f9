namespace GradientSampling;

/// <summary>The outer loop of gradient sampling, which the paper's presets and the default share.</summary>
internal sealed class Engine(Method method)
{
    // A point that has run this far from the start, with the value still falling, is not coming back.
    private const double Horizon = 1e100;

    private readonly Parts _parts = method.Parts;
    private readonly Budget _budget = method.Parts.Budget;
    private bool _hasBegun;
    private bool _hasCurvature;
    private double _horizon;

    public Parts Parts => _parts;

    public SolveObserver? Observer { get; set; }

    public bool WarmStart { get; set; }

    /// <summary>Minimizes from x and leaves the best point there, even if the objective or the observer throws.</summary>
    public SolveResult Run<TObjective>(ref TObjective objective, Span<double> x, SolverOptions options, CancellationToken cancellation)
        where TObjective : IObjective, allows ref struct
    {
        _budget.Begin(options, x.Length, callsPerGradient: typeof(TObjective) == typeof(ValueObjective) ? x.Length + 1L : 1, cancellation);
        try
        {
            SolveStatus status = Begin(ref objective, x, options) ?? Iterate(ref objective);
            return Summarize(status);
        }
        finally
        {
            if (_budget.Evaluations > 0)
                _parts.Evaluator.Best.X.CopyTo(x);
        }
    }

    [MethodImpl(Compile.Hot)]
    private SolveStatus Iterate<TObjective>(ref TObjective objective)
        where TObjective : IObjective, allows ref struct
    {
        while (_budget.AllowsIteration())
        {
            method.FindDirection();
            if (_budget.IsSpent)
                break;
            if (method.TryCertify())
                return SolveStatus.Stationary;
            if (method.HasStalled)
                return SolveStatus.NoProgress;

            double step = _parts.LineSearch.Search(ref objective, method);
            if (!_budget.IsSpent)
            {
                int samples = method.Advance(step);
                _parts.Sampler.Draw(ref objective, method, samples);
            }

            FinishIteration(moved: step > 0);
        }

        return _budget.Verdict.GetValueOrDefault();
    }

    /// <returns>A status if the solve ends at its start.</returns>
    private SolveStatus? Begin<TObjective>(ref TObjective objective, ReadOnlySpan<double> x, SolverOptions options)
        where TObjective : IObjective, allows ref struct
    {
        Point start = _parts.Current;
        double lastValue = _parts.Evaluator.Best.Value;
        _hasBegun = false;
        _parts.Certifier.Clear();
        _parts.Random.Seed(options.Seed);
        _parts.Evaluator.Begin(options.Target);
        x.CopyTo(start.X);
        double size = Math.Max(1, Vectors.MaxMagnitude(x));
        _horizon = Horizon * size;

        if (!_parts.Evaluator.Evaluate(ref objective, start) && double.IsFinite(start.Value) && _budget.AllowsIteration())
            _parts.LineSearch.Perturb(ref objective, start, 1e-8 * size);
        if (!start.IsUsable || _budget.IsSpent)
            return _budget.Verdict ?? SolveStatus.NonFiniteStart;

        Start warmth = start.Value == lastValue ? Start.Continued : Start.Warm;
        method.Begin(options.Tolerance, WarmStart && _hasCurvature ? warmth : Start.Cold);
        _hasBegun = _hasCurvature = true;
        return null;
    }

    [MethodImpl(Compile.Hot)]
    private void FinishIteration(bool moved)
    {
        _budget.CountIteration(moved);
        if (moved && Vectors.MaxMagnitude(_parts.Current.X) > _horizon)
            _budget.End(SolveStatus.Unbounded);
        if (Observer?.Invoke(new(_parts.Evaluator.Best.X, Measure())) == SolveControl.Stop)
            _budget.End(SolveStatus.Cancelled);
    }

    private SolveResult Summarize(SolveStatus status)
    {
        Certifier certifier = _parts.Certifier;
        if (status == SolveStatus.Stationary)
            return Measure() with { Status = status, Stationarity = certifier.Stationarity, Radius = certifier.Radius };

        certifier.Clear();
        return Measure() with { Status = status };
    }

    private SolveResult Measure() => new()
    {
        Value = _parts.Evaluator.Best.Value,
        Stationarity = _hasBegun ? method.Stationarity : double.NaN,
        Radius = _hasBegun ? method.Radius : double.NaN,
        Iterations = _budget.Iterations,
        Evaluations = _budget.Evaluations,
        QpIterations = _budget.QpIterations,
        NullSteps = _budget.NullSteps,
        ObjectiveTime = _budget.ObjectiveTime,
        Elapsed = _budget.Elapsed,
    };
}
