namespace GradientSampling;

/// <summary>Algorithms 1 and 3 of Curtis and Li (2022).</summary>
internal sealed class PaperMethod : Method
{
    // Without a limit of the caller's, points and gradients get 512 MiB.
    private const long SampleEntries = 1 << 25;

    // An iteration is idle if it gains only rounding, or moves this share of the final radius at most.
    private const double NegligibleStep = 1e-6;
    private const int IdleMargin = 20;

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

    // Time enough to fill the sample set twice over.
    public override bool HasStalled => _idleIterations > IdleMargin + (2 * (_samples.Gradients.Capacity / _samplesPerRound));

    private int Iterate => _samples.IndexOf(_iterateSerial);

    public static PaperMethod Create(Arena arena, int dimension, int? history, PaperOptions options, IDenseAlgebra algebra)
    {
        long limit = options.SampleLimit ?? Math.Min(10L * dimension, Math.Max(10, SampleEntries / dimension));
        int capacity = (int)Math.Min(limit + 1, int.MaxValue - 2), samplesPerRound = Math.Min(options.SamplesPerRound, capacity - 1);
        return new(arena, new(arena, dimension, history, capacity, samplesPerRound, algebra), options, samplesPerRound);
    }

    public override void Begin(double tolerance, bool keepCurvature)
    {
        if (!keepCurvature)
            Parts.InverseHessian.Reset(1 / _options.InitialCurvature);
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
        bool shrinks = InexactTest.Length(_solved) <= _options.StationarityRatio * Radius;
        bool isLong = step >= _options.MinStep;
        bool dropsSamples = isLong && _solved.SquaredNorm >= _options.ResetCurvature * Vectors.Dot(Direction, Direction);
        double value = Current.Value;

        bool tightens = shrinks && Radius > _tolerance;
        if (shrinks)
            (Radius, _inexactness) = (_options.RadiusReduction * Radius, _options.Inexactness);
        else if (!isLong)
            _inexactness *= _options.InexactnessReduction;

        if (step > 0)
        {
            MoveToAccepted();
            Damping.Apply(Displacement, GradientChange, _options.MinCurvature, _options.MaxCurvature);
            Parts.InverseHessian.Update(Displacement, GradientChange);
        }

        bool moved = (shrinks && MoveToBestIfBeyond(Radius)) | (step > 0);
        bool gains = step > 0 && value - Current.Value > Rounding.Noise(value) && Vectors.Norm(Displacement) > NegligibleStep * _tolerance;
        _idleIterations = tightens || gains ? 0 : _idleIterations + 1;
        return RefreshSamples(moved, shrinks, dropsSamples);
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

    /// <summary>The paper's sample set update.</summary>
    /// <returns>How many points to draw.</returns>
    private int RefreshSamples(bool moved, bool radiusShrank, bool dropsSamples)
    {
        // An aggregate may hold only gradients from the present ball.
        _mayAggregate = !moved && !radiusShrank && !(_gradientAlone && _samples.Count > 1);
        _gradientAlone = dropsSamples;
        if (dropsSamples && _options.SamplingRule == SamplingRule.Stated)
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
