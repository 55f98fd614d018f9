namespace GradientSampling;

/// <summary>Algorithm 1 of Curtis and Li (2022). Algorithm 3 differs only in how <see cref="PaperDirection"/> gathers its columns.</summary>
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
    private readonly InverseHessian _inverseHessian;
    private readonly Evaluator _evaluator;
    private readonly Progress _progress;
    private readonly Budget _budget;
    private readonly PaperSampling _sampling;
    private readonly PaperDirection _direction;
    private readonly LineSearch _lineSearch;
    private readonly PaperStepRule _stepRule;
    private double _tolerance;
    private double _inexactness;
    private int _idleIterations;

    public PaperMethod(
        Arena arena, PaperOptions options, Point current, SampleSet samples, InverseHessian inverseHessian, Evaluator evaluator, Progress progress, IDenseAlgebra algebra, Budget budget, RandomSource random)
        : base(new(arena, samples, evaluator), inverseHessian)
    {
        (_options, _current, _inverseHessian, _evaluator, _progress, _budget) = (options, current, inverseHessian, evaluator, progress, budget);
        _sampling = new(arena, options, current, samples, inverseHessian, evaluator, budget, random);
        _direction = new(arena, current.X.Length, options, samples, _sampling, inverseHessian, algebra, budget);
        _lineSearch = new(arena, current.X.Length, current, evaluator, budget);
        _stepRule = new(options);
    }

    public PaperCounts Counts => new(_direction.Subproblems, _sampling.Rounds, _direction.StoppedEarly);

    /// <summary>ε.</summary>
    private double Radius
    {
        get => _progress.Radius;
        set => _progress.Radius = value;
    }

    private bool HasStalled => _idleIterations > 2L * IdleLimit;

    /// <summary>Idle iterations enough to fill the sample set and work with it for a while.</summary>
    private int IdleLimit => IdleMargin + _sampling.RoundsToFill;

    /// <summary>Whether the radius is still above both the tolerance and the rounding of the iterate.</summary>
    private bool RadiusIsCoarse => Radius > Math.Max(_tolerance, Rounding.Noise(Math.Max(1, Vectors.MaxMagnitude(_current.X))));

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

            double before = _current.Value, step = SearchLine();
            if (!_budget.IsSpent)
                Advance(step, before - _current.Value);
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
        _sampling.Begin();
        _direction.Begin();
    }

    private void FindDirection()
    {
        _direction.Find(_inexactness, Radius);
        _progress.Stationarity = Vectors.MaxMagnitude(_direction.Solved.Combination);
        _evaluator.Differences.Focus(_current, Math.Min(Radius, Vectors.Norm(_direction.Vector)) * Math.Sqrt(_direction.Solved.MeanSquaredNorm));
    }

    /// <summary>The paper's stopping test, and then the same of the best point, which is the one returned.</summary>
    private bool TryCertify()
    {
        bool gradientVanishes = _sampling.UsesGradientAlone && _progress.Stationarity == 0;
        if (!gradientVanishes && !(Math.Max(Math.Max(_progress.Stationarity, Vectors.MaxMagnitude(_direction.Vector)), Radius) <= _tolerance))
            return false;

        double radius = Math.Min(Radius, _tolerance);
        Certifier.Draw(_direction.Weights, radius);
        return !Certifier.HasStandIn && Certifier.Stationarity <= _tolerance && Certifier.Radius <= 2 * radius;
    }

    /// <returns>α, by which the iterate has moved.</returns>
    private double SearchLine()
    {
        bool hasSamples = !_sampling.UsesGradientAlone;
        _stepRule.Prepare(Vectors.Norm(_direction.Vector), Vectors.Norm(_direction.Solved.Combination), Radius, hasSamples, !(hasSamples && _sampling.IsFull));
        return _lineSearch.Step(_direction.Vector, _stepRule);
    }

    /// <summary>Updates W, ε, σ and the sample set after a step, which may be null.</summary>
    private void Advance(double step, double gain)
    {
        bool gains = step > 0 && !IsNegligible(gain), isLong = gains && step >= _options.MinStep;
        if (gains)
            UpdateCurvature();

        // Where the stated algorithm would idle for ever, try without W, which may have become singular, and then a smaller ball.
        _idleIterations = gains ? 0 : _idleIterations + 1;
        if (_idleIterations == IdleLimit)
            ForgetCurvature();

        bool shrinks = _direction.IsShortBeside(Radius) || (HasStalled && RadiusIsCoarse);
        if (shrinks)
            ShrinkRadius();
        else if (!isLong)
            _inexactness *= _options.InexactnessReduction;

        bool jumps = shrinks && MoveToBestIfBeyond(Radius);
        _sampling.Update(Radius, moved: jumps || step > 0, shrinks, dropsSamples: isLong && _direction.HasCurvature);
    }

    private bool IsNegligible(double gain) =>
        gain <= Rounding.Noise(_current.Value + gain) || Vectors.Norm(_lineSearch.Displacement) <= NegligibleStep * _tolerance;

    private void UpdateCurvature()
    {
        Damping.Apply(_lineSearch.Displacement, _lineSearch.GradientChange, _options.MinCurvature, _options.MaxCurvature);
        _inverseHessian.Update(_lineSearch.Displacement, _lineSearch.GradientChange);
    }

    private void ForgetCurvature()
    {
        _inverseHessian.Reset(1 / _options.InitialCurvature);
        _sampling.FollowMetric();
    }

    private void ShrinkRadius()
    {
        if (RadiusIsCoarse)
            _idleIterations = 0;
        Radius *= _options.RadiusReduction;
        _inexactness = _options.Inexactness;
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
}
