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
    private readonly SampleSet _samples;
    private readonly PaperStepRule _stepRule;
    private readonly InexactTest _inexactTest;
    private readonly Aggregation _aggregation;
    private readonly int _samplesPerRound;
    private Subproblem _solved;
    private double _tolerance;
    private double _inexactness;
    private long _iterateSerial;
    private bool _gradientAlone;
    private bool _mayAggregate;
    private int _idleIterations;

    private PaperMethod(Arena arena, Parts parts, PaperOptions options, int samplesPerRound)
        : base(arena, parts)
    {
        _options = options;
        _samplesPerRound = samplesPerRound;
        _samples = parts.Samples;
        _stepRule = new(options);
        _inexactTest = new(options);
        _aggregation = new(arena, parts.Dimension, samplesPerRound, _samples, parts.InverseHessian, parts.Algebra, parts.Budget);
        _solved = _samples.Subproblem;
    }

    public override StepRule StepRule => _stepRule;

    public override bool HasStalled => _idleIterations > 2L * IdleLimit;

    /// <summary>Idle iterations enough to fill the sample set and work with it for a while.</summary>
    private int IdleLimit => IdleMargin + (_samples.Gradients.Capacity / _samplesPerRound);

    /// <summary>Whether the radius is still above both the tolerance and the rounding of the iterate.</summary>
    private bool RadiusIsCoarse => Radius > Math.Max(_tolerance, Rounding.Noise(Math.Max(1, Vectors.MaxMagnitude(Current.X))));

    private int Iterate => _samples.IndexOf(_iterateSerial);

    public static PaperMethod Create(Arena arena, int dimension, int? history, PaperOptions options, IDenseAlgebra algebra, int threads)
    {
        long limit = options.SampleLimit ?? Math.Min(10L * dimension, Math.Max(10, SampleEntries / dimension));
        int capacity = (int)Math.Min(limit + 1, int.MaxValue - 2), samplesPerRound = Math.Min(options.SamplesPerRound, capacity - 1);
        return new(arena, new(arena, dimension, history, capacity, samplesPerRound, algebra, threads), options, samplesPerRound);
    }

    public override void Begin(double tolerance, Start start)
    {
        if (start == Start.Cold)
            ForgetCurvature();
        Radius = _options.InitialRadius ?? Math.Max(0.01, 0.1 * Vectors.MaxMagnitude(Current.Gradient));
        (_tolerance, _inexactness, _idleIterations) = (tolerance, _options.Inexactness, 0);
        _samples.Clear();
        AddIterate();
        _gradientAlone = true;
    }

    public override void FindDirection()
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
        Stationarity = Vectors.MaxMagnitude(_solved.Combination);
        _stepRule.Prepare(Vectors.Norm(Direction), Vectors.Norm(_solved.Combination), Radius, !_gradientAlone, _gradientAlone || !_samples.IsFull);
    }

    public override bool TryCertify()
    {
        bool gradientVanishes = _gradientAlone && Stationarity == 0;
        if (!gradientVanishes && !(Math.Max(Math.Max(Stationarity, Vectors.MaxMagnitude(Direction)), Radius) <= _tolerance))
            return false;

        double radius = Math.Min(Radius, _tolerance);
        Parts.Certifier.Draw(_aggregation.Weights, radius);
        return Parts.Certifier.Stationarity <= _tolerance && Parts.Certifier.Radius <= 2 * radius;
    }

    public override int Advance(double step)
    {
        bool isNearlyStationary = InexactTest.Length(_solved) <= _options.StationarityRatio * Radius;
        bool hasCurvature = _solved.SquaredNorm >= _options.ResetCurvature * Vectors.Dot(Direction, Direction);
        bool gains = step > 0 && TakeStep();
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

    public override void AddSample(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        if (_samples.IsFull)
        {
            _samples.RemoveAt(_samples.Oldest(_iterateSerial, idleOnly: false));
            _mayAggregate = false;
        }

        _samples.Add(x, gradient, value);
    }

    /// <summary>Moves to the accepted point and, unless the step is negligible, updates W.</summary>
    /// <returns>Whether the step was more than negligible.</returns>
    private bool TakeStep()
    {
        double value = Current.Value;
        MoveToAccepted();
        if (value - Current.Value <= Rounding.Noise(value) || Vectors.Norm(Displacement) <= NegligibleStep * _tolerance)
            return false;

        Damping.Apply(Displacement, GradientChange, _options.MinCurvature, _options.MaxCurvature);
        Parts.InverseHessian.Update(Displacement, GradientChange);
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
        Parts.InverseHessian.Reset(1 / _options.InitialCurvature);
        _samples.Subproblem.Use(Parts.InverseHessian);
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
            _samples.KeepWithin(Current.X, Radius);

        if (moved)
            AddIterate();
        return dropsSamples ? 0 : _samplesPerRound;
    }

    private void AddIterate()
    {
        _iterateSerial = _samples.NextSerial;
        AddSample(Current.X, Current.Gradient, Current.Value);
        _samples.Subproblem.Use(Parts.InverseHessian);
    }

    private void SolveAggregated(int iterate)
    {
        Solve(_aggregation.Subproblem, Aggregation.IterateColumn, _gradientAlone ? Aggregation.IterateColumn : Aggregation.AggregateColumn);
        _aggregation.Expand(iterate);
    }

    private void Solve(Subproblem subproblem, int iterateColumn, int startColumn)
    {
        _solved = subproblem;
        if (_options.Variant == PaperVariant.Exact)
        {
            subproblem.Solve(startColumn);
            return;
        }

        subproblem.Begin(startColumn);
        _inexactTest.Solve(subproblem, iterateColumn, _inexactness, Radius);
    }
}
