namespace GradientSampling;

/// <summary>
/// Plans each restart of BFGS. It begins at a random point near the best one, which breaks the ties that
/// blocked the last run, and with a longer reach each time, for directions too flat to have been noticed.
/// </summary>
internal sealed class Restarts(Arena arena, Parts parts, Scales scales)
{
    // Relative to the size of the point.
    private const double FirstRadius = 1e-3;
    private const double FirstReach = 0.1;
    private const double LargestReach = 1e5;
    private const double Factor = 100;
    private const int MaxFruitless = 1;

    private readonly Block _units = arena.Block(parts.Dimension);
    private readonly Block _start = arena.Block(parts.Dimension);
    private double _lastValue;
    private double _radius;
    private double _reach;
    private int _fruitless;

    /// <summary>The radius of the ball that the new iterate comes from, in <see cref="Units"/>.</summary>
    public double Radius { get; private set; }

    /// <summary>The length of the first step from there.</summary>
    public double Reach { get; private set; }

    /// <summary>The units of the variables; zero for those that should stay on their bounds.</summary>
    public ReadOnlySpan<double> Units => _units.Span;

    /// <summary>Whether a restart has been made, and has gained nothing that matters.</summary>
    public bool LastWasFruitless => _fruitless > 0;

    public void Begin()
    {
        parts.Current.X.CopyTo(_start.Span);
        (_lastValue, _radius, _reach, _fruitless) = (double.PositiveInfinity, FirstRadius, FirstReach, 0);
    }

    /// <param name="valueTolerance">A smaller gain since the last restart does not count.</param>
    /// <param name="metric">The squares of the <see cref="Units"/>.</param>
    /// <returns>False if restarts have stopped paying.</returns>
    public bool TryPlan(double valueTolerance, ReadOnlySpan<double> metric)
    {
        double value = parts.Evaluator.Best.Value;
        _fruitless = _lastValue - value > valueTolerance ? 0 : _fruitless + 1;
        _lastValue = value;

        // The last one may have left the basin.
        if (LastWasFruitless)
            _radius /= Factor;

        double size = Math.Max(scales.Length(parts.Current.X, _units.Span), scales.Length(_start.Span, _units.Span));
        size = size > 0 ? size : 1;
        (Radius, Reach) = (_radius * size, _reach * size);
        _reach = Math.Min(_reach * Factor, LargestReach);
        System.Numerics.Tensors.TensorPrimitives.Sqrt(metric, _units.Span);
        return _fruitless <= MaxFruitless;
    }
}
