namespace GradientSampling;

/// <summary>
/// Plans each restart of BFGS. It begins at a random point near the best one, which breaks the ties that
/// blocked the last run, and with a growing reach, for directions too flat to have been noticed.
/// </summary>
internal sealed class Restarts(Arena arena, Parts parts, Scales scales)
{
    // Relative to the size of the point.
    private const double FirstRadius = 1e-3;
    private const double FirstReach = 0.1;
    private const double LargestReach = 1e5;
    private const double Factor = 100;

    // A solve that has taken fewer gradients than this can afford two more tries after a restart that gained nothing.
    private const int CheapEffort = 5000;

    private readonly Block _units = arena.Block(parts.Dimension);
    private readonly Block _start = arena.Block(parts.Dimension);
    private double _goal;
    private double _worthwhileGain;
    private double _radius;
    private double _reach;
    private int _fruitless;

    /// <summary>The radius of the ball that the new iterate comes from, in <see cref="Units"/>.</summary>
    public double Radius { get; private set; }

    /// <summary>The length of the first step from there.</summary>
    public double Reach { get; private set; }

    /// <summary>The units of the variables; zero for those that should stay on their bounds.</summary>
    public ReadOnlySpan<double> Units => _units.Span;

    /// <summary>Whether a restart has been made, and BFGS has gained nothing since that matters.</summary>
    public bool IsFruitless { get; private set; }

    public void Begin()
    {
        parts.Current.X.CopyTo(_start.Span);
        (IsFruitless, _radius, _reach, _fruitless) = (false, FirstRadius, 0, 0);
    }

    /// <summary>Notes the value at which a run of BFGS begins. What random points gained by luck does not count.</summary>
    public void NoteStart(double value) => _goal = Math.Min(_goal, value - _worthwhileGain);

    /// <summary>Notes the value at which a run of BFGS ended.</summary>
    public void NoteEnd(double value) => IsFruitless &= value >= _goal;

    /// <param name="worthwhileGain">What the restart must gain to count.</param>
    /// <param name="metric">The sampling metric, which is zero for the variables that bounds hold.</param>
    /// <param name="knowsDescent">Samples have shown that the point is not stationary.</param>
    /// <returns>False if restarts have stopped paying.</returns>
    public bool TryPlan(double worthwhileGain, ReadOnlySpan<double> metric, bool knowsDescent)
    {
        // A fruitless restart may have left the basin, so the next stays nearer.
        (_fruitless, _radius) = IsFruitless ? (_fruitless + 1, _radius / Factor) : (0, _radius);

        // A long reach costs W digits. Unless it is factored, that is risked only when a short one has failed.
        if (_reach == 0 || IsFruitless || parts.Dimension <= QuasiNewton.LargestFactoredDimension)
            _reach = Math.Clamp(_reach * Factor, FirstReach, LargestReach);

        (_goal, _worthwhileGain, IsFruitless) = (parts.Evaluator.Best.Value - worthwhileGain, worthwhileGain, true);
        if (_fruitless > (parts.Budget.Gradients < CheapEffort ? 2 : knowsDescent ? 1 : 0))
            return false;

        double size = Math.Max(scales.Length(parts.Current.X), scales.Length(_start.Span));
        size = size > 0 ? size : 1;
        (Radius, Reach) = (_radius * size, _reach * size);
        for (int i = 0; i < metric.Length; i++)
            _units.Span[i] = metric[i] > 0 ? scales.Units[i] : 0;
        return true;
    }
}
