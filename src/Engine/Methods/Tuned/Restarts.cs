namespace GradientSampling;

/// <summary>
/// Moves the iterate to a random point near the best one. That breaks the ties which blocked the last run, and a
/// growing reach finds directions too flat to have been noticed.
/// </summary>
internal sealed class Restarts(Arena arena, Point current, Evaluator evaluator, Curvature curvature, Scales scales, Sizes sizes, StoppingTest stop, Budget budget)
{
    // Relative to the size of the point.
    private const double FirstRadius = 1e-3;
    private const double FirstReach = 0.1;
    private const double LargestReach = 1e5;
    private const double Factor = 100;

    // A solve that has taken fewer gradients than this can afford two more tries after a restart that gained nothing.
    private const int CheapEffort = 5000;

    // Random jumps alone gain a little each time, as under a wrong gradient. So later restarts must gain this share of the whole fall.
    private const int MaxPettyRestarts = 12;
    private const double NotableShare = 0.1;

    private readonly Point _best = evaluator.Best;
    private readonly Block<double> _strides = arena.Block(current.X.Length);
    private double _goal;
    private double _radius;
    private double _reach;
    private int _fruitless;
    private int _count;

    public void Begin() => (_goal, _radius, _reach, _fruitless, _count) = (double.PositiveInfinity, FirstRadius, 0, 0, 0);

    /// <summary>Starts afresh, with the squared units as W.</summary>
    /// <param name="knowsDescent">Samples have shown that the best point is not stationary.</param>
    /// <returns>False if restarts have stopped paying.</returns>
    public bool TryRestart(bool knowsDescent)
    {
        // A fruitless restart may have left the basin, so the next stays nearer. Without a feasible point there is no basin to keep.
        bool isFeasible = evaluator.Rows.IsFeasible(_best), hasPaid = isFeasible && _best.Value < _goal;
        if (++_count > MaxPettyRestarts && !(_goal - _best.Value > NotableShare * evaluator.Noise.Span))
            return false;

        (_fruitless, _radius) = hasPaid ? (0, _radius) : (_fruitless + 1, isFeasible ? _radius / Factor : Math.Min(_radius * Factor, 1));
        if (_fruitless > (budget.Gradients < CheapEffort ? 2 : knowsDescent ? 1 : 0))
            return false;

        // A long reach costs W digits. Unless it is factored, that is risked only when a short one has failed.
        scales.Equilibrate(current);
        curvature.Reset(wantsFactor: true);
        if (_reach == 0 || !hasPaid || curvature.Basis is not null)
            _reach = Math.Clamp(_reach * Factor, FirstReach, LargestReach);

        double size = scales.Size(_best.X) is > 0 and double known ? known : 1;
        _goal = isFeasible ? _best.Value - stop.WorthwhileGain : _goal;

        // However flat a variable has seemed, it is not moved by more than its size.
        for (int i = 0; i < _strides.Span.Length; i++)
            _strides.Span[i] = sizes.At(i, _best.X[i]) is > 0 and double own ? Math.Min(scales.Units[i], own / (_radius * size)) : scales.Units[i];
        Jump(_radius * size);
        curvature.AimFor(_reach * size, scales.Steepness);
        return true;
    }

    /// <summary>Moves each variable by about this share of its stride, and keeps W.</summary>
    public void StepAside(double share)
    {
        for (int i = 0; i < _strides.Span.Length; i++)
            _strides.Span[i] = sizes.Stride(i, sizes.Typical[i] > 0 || scales.Steepest(i) == 0 ? _best.X[i] : 0, scales.Steepest(i), evaluator.Noise.Range(_best));
        Jump(share * Math.Sqrt(_strides.Span.Length));
    }

    private void Jump(double radius)
    {
        // Variables stay on the bounds that they have been pushed against.
        for (int i = 0; i < _strides.Span.Length && _best.TouchesBound && _best.IsUsable; i++)
            _strides.Span[i] = evaluator.Region.Box.Blocks(i, _best.X[i], _best.Gradient[i], 0) ? 0 : _strides.Span[i];

        Vectors.Multiply(_strides.Span, scales.Steepness, current.X);
        evaluator.Differences.Focus(_best, radius * Vectors.Norm(current.X) / current.X.Length / current.X.Length);
        _best.X.CopyTo(current.X);
        current.IsUsable = false;
        evaluator.Perturb(current, radius, _strides.Span);
        if (!current.IsUsable && _best.IsUsable)
            current.CopyFrom(_best);
        if (!current.IsUsable)
            budget.End(SolveStatus.NoProgress);
        scales.Observe(current);
        stop.Follow();
    }
}
