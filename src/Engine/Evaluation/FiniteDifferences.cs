namespace GradientSampling;

/// <summary>
/// One-sided differences that stay in the box, for objectives that give a value only. A long step straddles kinks
/// and a short one drowns in rounding, so each changes the value by the geometric mean of the two levels.
/// </summary>
internal sealed class FiniteDifferences(Arena arena, int dimension, Box box)
{
    /// <summary>The tightest tolerance that differences can support.</summary>
    public const double LeastTolerance = 1e-5;

    /// <summary>A certificate excuses no larger error in a difference, relative to the variable's steepness.</summary>
    public const double LargestError = 1e-3;

    private const double Fading = 0.9;
    private const double LevelRate = 0.2;
    private const double LeastLevel = 1e3;
    private const double ShareOfRadius = 0.01;

    private readonly Block _probe = arena.Block(dimension);
    private readonly Block _steepness = arena.Block(dimension);
    private readonly Block _steps = arena.Block(dimension);

    // The change of value over which kinks are met, and that which rounding alone may cause. Zero until the first move.
    private double _level;
    private double _noise;
    private double _longestStep;

    public bool AreInUse { get; private set; }

    public void Begin(bool areInUse)
    {
        (AreInUse, _level, _longestStep) = (areInUse, 0, double.PositiveInfinity);
        if (areInUse)
            _steepness.Span.Clear();
    }

    /// <summary>Adapts the steps to a move s of the iterate, over which the gradient changed by v.</summary>
    public void Follow(Point iterate, ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        if (!AreInUse)
            return;

        Observe(iterate.Gradient);
        double level = Math.Max(Math.Abs(Vectors.Dot(s, v)), Math.Abs(Vectors.Dot(s, iterate.Gradient)));
        if (double.IsNormal(level))
            _level = _level > 0 ? _level * Math.Pow(level / _level, LevelRate) : level;
        _longestStep = double.PositiveInfinity;
    }

    /// <summary>Keeps the steps well below a sampling radius, until the iterate next moves.</summary>
    public void Resolve(double radius)
    {
        if (AreInUse)
            (_level, _longestStep) = (radius * Vectors.MaxMagnitude(_steepness.Span), ShareOfRadius * radius);
    }

    /// <summary>What rounding may have added to a component of the last gradient.</summary>
    public double Error(int index) => Math.Min(4 * _noise / _steps.Span[index], LargestError * _steepness.Span[index]);

    /// <summary>Fills in the gradient at x. An entry that could not be found is NaN.</summary>
    public void Estimate<TObjective>(ref TObjective objective, Evaluator evaluator, ReadOnlySpan<double> x, double value, Span<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        ChooseSteps(x, value);
        x.CopyTo(_probe.Span);
        for (int i = 0; i < x.Length; i++)
        {
            double forward = box.Clamp(i, x[i] + _steps.Span[i]), backward = box.Clamp(i, x[i] - _steps.Span[i]);
            if (forward - x[i] < (x[i] - backward) / 2)
                (forward, backward) = (backward, forward);

            // The second side serves where the first lies outside the domain.
            gradient[i] = forward == x[i] ? 0 : Quotient(ref objective, evaluator, i, x[i], forward, value);
            if (!double.IsFinite(gradient[i]) && backward != x[i])
                gradient[i] = Quotient(ref objective, evaluator, i, x[i], backward, value);
        }

        if (_level == 0 && Vectors.AllFinite(gradient))
            Observe(gradient);
    }

    private void Observe(ReadOnlySpan<double> gradient)
    {
        Span<double> steepness = _steepness.Span;
        for (int i = 0; i < gradient.Length; i++)
        {
            if (gradient[i] != 0)
                steepness[i] = Math.Max(Fading * steepness[i], Math.Abs(gradient[i]));
        }
    }

    private void ChooseSteps(ReadOnlySpan<double> x, double value)
    {
        ReadOnlySpan<double> steepness = _steepness.Span;
        double size = Math.Abs(value), steepest = Vectors.MaxMagnitude(steepness);
        for (int i = 0; i < x.Length; i++)
            size += steepness[i] * Math.Abs(x[i]);
        _noise = Rounding.Unit * Math.Max(size, _level);

        double change = Math.Sqrt(_noise) * Math.Sqrt(Math.Max(_level, LeastLevel * _noise));
        double firstStep = Math.Sqrt(Rounding.Unit * Math.Clamp(Math.Abs(value), 1, 1e12));
        for (int i = 0; i < x.Length; i++)
        {
            double step = _level > 0 && steepest > 0 ? change / (steepness[i] > 0 ? steepness[i] : steepest / 100) : firstStep * Math.Max(1, Math.Abs(x[i]));
            _steps.Span[i] = Math.Max(Math.Min(step, _longestStep), Rounding.Noise(x[i]));
        }
    }

    private double Quotient<TObjective>(ref TObjective objective, Evaluator evaluator, int index, double from, double to, double value)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> probe = _probe.Span;
        probe[index] = to;
        double change = evaluator.Call(ref objective, probe, []) - value;
        probe[index] = from;
        return change / (to - from);
    }
}
