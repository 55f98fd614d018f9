namespace GradientSampling;

/// <summary>Keeps the best point evaluated, and ends the solve when a value calls for it.</summary>
internal sealed class Incumbent(Arena arena, int dimension, NonlinearRows rows, Budget budget)
{
    private double _target;
    private bool _awaitsGradient;

    /// <summary>The least finite value, and the start if there is none. A feasible point beats an infeasible one.</summary>
    public Point Best { get; } = new(arena, dimension, rows.Count);

    /// <summary>How often <see cref="Best"/> has changed in this solve.</summary>
    public long Version { get; private set; }

    public void Begin(double target) => (_target, _awaitsGradient, Version) = (target, false, 0);

    /// <summary>Considers a point whose values are known. Its gradients follow in <see cref="Complete"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Offer(Point point)
    {
        bool isFinite = double.IsFinite(point.Value), isFeasible = rows.IsFeasible(point);
        if (Version == 0 || (isFinite && (rows.Count == 0 ? !(point.Value >= Best.Value) : Beats(point, isFeasible))))
        {
            point.X.CopyTo(Best.X);
            point.Rows.CopyTo(Best.Rows);
            (Best.Value, Best.TouchesBound, _awaitsGradient) = (point.Value, point.TouchesBound, true);
            Version++;
        }

        if (isFeasible && double.IsNegativeInfinity(point.Value))
            budget.End(SolveStatus.Unbounded);
        else if (isFeasible && isFinite && point.Value <= _target)
            budget.End(SolveStatus.TargetReached);
    }

    /// <summary>Takes the gradients of the last point offered or, if that was one of its differences, of the point that they belong to.</summary>
    [MethodImpl(Compile.Hot)]
    public void Complete(Point point)
    {
        if (_awaitsGradient)
            Best.CopyGradientsFrom(point);
        _awaitsGradient = false;
    }

    /// <summary>Makes this point the best one if they are equally good. Rounding makes such ties common near a minimum.</summary>
    public void Prefer(Point point)
    {
        if (point.Value == Best.Value && point.Rows.SequenceEqual(Best.Rows))
            Best.CopyFrom(point);
    }

    // Feasible points compete by merit, so that none wins by using up the tolerance on its rows.
    private bool Beats(Point point, bool isFeasible)
    {
        if (isFeasible != rows.IsFeasible(Best) || !double.IsFinite(Best.Value))
            return isFeasible || !double.IsFinite(Best.Value);
        return isFeasible ? rows.Merit(point) < rows.Merit(Best) || point.Value <= _target : rows.LargestExcess(point) < rows.LargestExcess(Best);
    }
}
