namespace GradientSampling;

/// <summary>Algorithms 1 and 3 of Curtis and Li (2022).</summary>
internal sealed class PaperMethod : Method
{
    // Without a limit of the caller's, points and gradients get 512 MiB.
    private const long SampleEntries = 1 << 25;

    // A step is negligible if it gains only rounding, or moves this share of the tolerance at most. It counts as
    // short, so sampling follows. Otherwise BFGS would creep on, with multipliers far above MinStep, and never sample.
    private const double NegligibleStep = 1e-4;
    private const int IdleMargin = 10;

    private readonly PaperOptions _options;
    private readonly Point _current;
    private readonly SampleSet _samples;
    private readonly InverseHessian _inverseHessian;
    private readonly Evaluator _evaluator;
    private readonly Progress _progress;
    private readonly Budget _budget;
    private readonly LineSearch _lineSearch;
    private readonly BallSampler _sampler;
    private readonly PaperStepRule _stepRule;
    private readonly InexactTest _inexactTest;
    private readonly Aggregation _aggregation;
    private readonly Block _direction;
    private readonly Action<Point> _addSample;
    private readonly int _samplesPerRound;
    private Subproblem _solved;
    private double _tolerance;
    private double _inexactness;
    private long _iterateSerial;
    private bool _gradientAlone;
    private bool _mayAggregate;
    private int _idleIterations;

    public PaperMethod(
        Arena arena, PaperOptions options, Point current, SampleSet samples, InverseHessian inverseHessian, Evaluator evaluator, Progress progress, IDenseAlgebra algebra, Budget budget, RandomSource random)
        : base(new(arena, samples, evaluator), inverseHessian)
    {
        int dimension = current.X.Length;
        (_options, _current, _samples, _inverseHessian, _evaluator, _progress, _budget) = (options, current, samples, inverseHessian, evaluator, progress, budget);
        _samplesPerRound = Math.Min(options.SamplesPerRound, samples.Gradients.Capacity - 1);
        _lineSearch = new(arena, dimension, current, evaluator, budget);
        _sampler = new(new(arena, dimension, _samplesPerRound, hasGradients: true), new(arena, dimension), evaluator, budget, random);
        _stepRule = new(options);
        _inexactTest = new(options);
        _aggregation = new(arena, dimension, _samplesPerRound, samples, inverseHessian, algebra, budget);
        _direction = arena.Block(dimension);
        _solved = samples.Subproblem;
        _addSample = AddSample;
    }

    public PaperCounts Counts { get; private set; }

    private double Radius
    {
        get => _progress.Radius;
        set => _progress.Radius = value;
    }

    private Span<double> Direction => _direction.Span;

    private bool HasStalled => _idleIterations > 2L * IdleLimit;

    /// <summary>Idle iterations enough to fill the sample set and work with it for a while.</summary>
    private int IdleLimit => IdleMargin + (_samples.Gradients.Capacity / _samplesPerRound);

    /// <summary>Whether the radius is still above both the tolerance and the rounding of the iterate.</summary>
    private bool RadiusIsCoarse => Radius > Math.Max(_tolerance, Rounding.Noise(Math.Max(1, Vectors.MaxMagnitude(_current.X))));

    private int Iterate => _samples.IndexOf(_iterateSerial);

    /// <summary>How many samples there is room for, the iterate among them.</summary>
    public static int SampleCapacity(int dimension, PaperOptions options) =>
        (int)Math.Min((options.SampleLimit ?? Math.Min(10L * dimension, Math.Max(10, SampleEntries / dimension))) + 1, int.MaxValue - 2);

    public override SolveStatus? Solve(double tolerance, Start start)
    {
        Begin(tolerance, start);
        while (!_budget.IsSpent)
        {
            FindDirection();
            if (_budget.IsSpent)
                break;
            if (TryCertify())
                return SolveStatus.Stationary;
            if (HasStalled)
                return SolveStatus.NoProgress;

            double before = _current.Value, step = _lineSearch.Step(Direction, _stepRule);
            if (!_budget.IsSpent)
            {
                int samples = Advance(step, before - _current.Value);
                Counts = Counts with { Rounds = Counts.Rounds + Math.Sign(samples) };
                _sampler.Draw(_current.X, Radius, [], samples, _addSample);
            }

            _progress.Finish(moved: step > 0);
        }

        return null;
    }

    private void Begin(double tolerance, Start start)
    {
        if (start == Start.Cold)
            ForgetCurvature();
        Radius = _options.InitialRadius ?? Math.Max(0.01, 0.1 * Vectors.MaxMagnitude(_current.Gradient));
        (_tolerance, _inexactness, _idleIterations) = (tolerance, _options.Inexactness, 0);
        Counts = default;
        _samples.Clear();
        AddIterate();
        _gradientAlone = true;
    }

    private void FindDirection()
    {
        int iterate = Iterate;
        if (_gradientAlone)
        {
            _aggregation.GatherGradientAlone(iterate);
            SolveAggregated(iterate);
        }
        else if (_mayAggregate && _options.Variant == PaperVariant.Aggregated && !_samples.IsFull)
        {
            _aggregation.Gather(iterate, _solved.Combination);
            SolveAggregated(iterate);
        }
        else
        {
            Solve(_samples.Subproblem, iterate, iterate);
            _aggregation.Remember(_solved.Weights);
        }

        Vectors.Scale(-1, _solved.Image, Direction);
        _progress.Stationarity = Vectors.MaxMagnitude(_solved.Combination);
        _evaluator.Differences.Focus(_current, Math.Min(Radius, Vectors.Norm(Direction)) * Math.Sqrt(_solved.MeanSquaredNorm));
        _stepRule.Prepare(Vectors.Norm(Direction), Vectors.Norm(_solved.Combination), Radius, !_gradientAlone, _gradientAlone || !_samples.IsFull);
    }

    private bool TryCertify()
    {
        bool gradientVanishes = _gradientAlone && _progress.Stationarity == 0;
        if (!gradientVanishes && !(Math.Max(Math.Max(_progress.Stationarity, Vectors.MaxMagnitude(Direction)), Radius) <= _tolerance))
            return false;

        double radius = Math.Min(Radius, _tolerance);
        Certifier.Draw(_aggregation.Weights, radius);
        return !Certifier.HasStandIn && Certifier.Stationarity <= _tolerance && Certifier.Radius <= 2 * radius;
    }

    /// <summary>Updates the radius, the metric and the sample set after a step, which may be null.</summary>
    /// <returns>How many random samples to draw.</returns>
    private int Advance(double step, double gain)
    {
        bool isNearlyStationary = InexactTest.Length(_solved) <= _options.StationarityRatio * Radius;
        bool hasCurvature = _solved.SquaredNorm >= _options.ResetCurvature * Vectors.Dot(Direction, Direction);
        bool gains = step > 0 && LearnFromStep(gain);
        bool isLong = gains && step >= _options.MinStep;

        // Where the stated algorithm would idle for ever, try without W, which may have become singular, and then a smaller ball.
        _idleIterations = gains ? 0 : _idleIterations + 1;
        if (_idleIterations == IdleLimit)
            ForgetCurvature();
        bool shrinks = isNearlyStationary || (HasStalled && RadiusIsCoarse);
        if (shrinks)
            ShrinkRadius();
        else if (!isLong)
            _inexactness *= _options.InexactnessReduction;

        bool moved = (shrinks && MoveToBestIfBeyond(Radius)) | (step > 0);
        return RefreshSamples(moved, shrinks, dropsSamples: isLong && hasCurvature);
    }

    private void AddSample(Point sample)
    {
        if (_samples.IsFull)
        {
            _samples.RemoveAt(_samples.Oldest(_iterateSerial, idleOnly: false));
            _mayAggregate = false;
        }

        _samples.Add(sample.X, sample.Gradient, sample.Value, sample.IsBlurred ? Source.StandIn : Source.Objective);
    }

    /// <summary>Updates W, unless the step was negligible.</summary>
    /// <returns>Whether the step was more than negligible.</returns>
    private bool LearnFromStep(double gain)
    {
        if (gain <= Rounding.Noise(_current.Value + gain) || Vectors.Norm(_lineSearch.Displacement) <= NegligibleStep * _tolerance)
            return false;

        Damping.Apply(_lineSearch.Displacement, _lineSearch.GradientChange, _options.MinCurvature, _options.MaxCurvature);
        _inverseHessian.Update(_lineSearch.Displacement, _lineSearch.GradientChange);
        return true;
    }

    /// <summary>A certificate speaks of the best point, so the iterate must be near it. If it is not, this moves it there.</summary>
    /// <returns>Whether the iterate moved.</returns>
    private bool MoveToBestIfBeyond(double distance)
    {
        Point best = _evaluator.Best;
        if (!best.IsUsable || Vectors.Distance(best.X, _current.X) <= distance)
            return false;

        _current.CopyFrom(best);
        return true;
    }

    private void ShrinkRadius()
    {
        if (RadiusIsCoarse)
            _idleIterations = 0;
        Radius *= _options.RadiusReduction;
        _inexactness = _options.Inexactness;
    }

    private void ForgetCurvature()
    {
        _inverseHessian.Reset(1 / _options.InitialCurvature);
        _samples.Subproblem.Use(_inverseHessian);
    }

    /// <summary>The paper's sample set update.</summary>
    /// <returns>How many points to draw.</returns>
    private int RefreshSamples(bool moved, bool radiusShrank, bool dropsSamples)
    {
        // An aggregate may hold only gradients from the present ball.
        _mayAggregate = !moved && !radiusShrank && !(_gradientAlone && _samples.Count > 1);
        _gradientAlone = dropsSamples;
        if (dropsSamples && _options.SamplingRule == PaperSamplingRule.Stated)
            _samples.Clear();
        else if (moved || radiusShrank)
            _samples.KeepWithin(_current.X, Radius);

        if (moved)
            AddIterate();
        return dropsSamples ? 0 : _samplesPerRound;
    }

    private void AddIterate()
    {
        _iterateSerial = _samples.NextSerial;
        AddSample(_current);
        _samples.Subproblem.Use(_inverseHessian);
    }

    private void SolveAggregated(int iterate)
    {
        Solve(_aggregation.Subproblem, Aggregation.IterateColumn, _gradientAlone ? Aggregation.IterateColumn : Aggregation.AggregateColumn);
        _aggregation.Expand(iterate);
    }

    private void Solve(Subproblem subproblem, int iterateColumn, int startColumn)
    {
        _solved = subproblem;
        Counts = Counts with { Subproblems = Counts.Subproblems + 1 };
        if (_options.StartsCold)
            subproblem.Restart();
        if (_options.Variant == PaperVariant.Exact)
        {
            subproblem.Solve(startColumn: startColumn);
            return;
        }

        subproblem.Begin(startColumn);
        if (_inexactTest.Solve(subproblem, iterateColumn, _inexactness, Radius))
            Counts = Counts with { StoppedEarly = Counts.StoppedEarly + 1 };
    }
}
