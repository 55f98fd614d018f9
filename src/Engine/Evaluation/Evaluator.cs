namespace GradientSampling;

/// <summary>The one way to the objective. It keeps calls within the budget and the box, and remembers the best point.</summary>
internal sealed class Evaluator(Arena arena, int dimension, Budget budget, Box box)
{
    private double _target;
    private bool _bestAwaitsGradient;

    /// <summary>An evaluated point with the least finite value; the start, if no value was finite.</summary>
    public Point Best { get; } = new(arena, dimension);

    public FiniteDifferences Differences { get; } = new(arena, dimension, box);

    public void Begin(double target)
    {
        (_target, _bestAwaitsGradient) = (target, false);
        Differences.Begin(areInUse: budget.CallsPerGradient > 1);
    }

    /// <summary>Makes this evaluated point the best one if their values are equal. Rounding makes such ties common near a minimum.</summary>
    public void Prefer(Point point)
    {
        if (point.Value == Best.Value)
            Best.Set(point.X, point.Gradient, point.Value, point.IsUsable);
    }

    /// <summary>Moves the point onto the box and evaluates it. A point that could not be evaluated gets the value NaN.</summary>
    /// <returns>Whether the point is usable.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Evaluate<TObjective>(ref TObjective objective, Point point)
        where TObjective : IObjective, allows ref struct
    {
        point.TouchesBound = box.Clamp(point.X);
        point.IsUsable = Evaluate(ref objective, point.X, point.Gradient, out double value);
        point.Value = value;
        return point.IsUsable;
    }

    /// <summary>Evaluates a point of the box.</summary>
    /// <returns>Whether value and gradient are finite.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Evaluate<TObjective>(ref TObjective objective, ReadOnlySpan<double> x, Span<double> gradient, out double value)
        where TObjective : IObjective, allows ref struct
    {
        gradient.Clear();
        value = Call(ref objective, x, gradient);
        if (typeof(TObjective) == typeof(ValueObjective) && double.IsFinite(value))
            Differences.Estimate(ref objective, this, x, value, gradient);
        return RecordGradient(gradient, value);
    }

    /// <summary>Makes one call of the objective, if the point is finite and the budget allows.</summary>
    /// <returns>The value, or NaN if no call was made.</returns>
    [MethodImpl(Compile.Hot)]
    public double Call<TObjective>(ref TObjective objective, ReadOnlySpan<double> x, Span<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        if (!Vectors.AllFinite(x) || !budget.TryBeginCall(out long begun))
            return double.NaN;

        double value = objective.Evaluate(x, gradient);
        budget.EndCall(begun);
        RecordValue(x, value);
        return value;
    }

    /// <summary>Hands a whole round to the objective. The caller then passes the points to <see cref="Record"/> in order.</summary>
    /// <returns>Whether the call was made.</returns>
    public bool CallBatch(BatchObjective objective, ReadOnlySpan<double> points, Span<double> values, Span<double> gradients)
    {
        gradients.Clear();
        if (!budget.TryBeginCall(out long begun))
            return false;

        objective.EvaluateBatch(points, values, gradients);
        budget.EndCall(begun);
        return true;
    }

    /// <returns>Whether value and gradient are finite.</returns>
    public bool Record(ReadOnlySpan<double> x, ReadOnlySpan<double> gradient, double value)
    {
        RecordValue(x, value);
        return RecordGradient(gradient, value);
    }

    [MethodImpl(Compile.Hot)]
    private void RecordValue(ReadOnlySpan<double> x, double value)
    {
        bool isFinite = double.IsFinite(value);
        if (budget.Evaluations == 0 || (isFinite && value < Best.Value))
        {
            x.CopyTo(Best.X);
            Best.Value = value;
            _bestAwaitsGradient = true;
        }

        budget.CountEvaluation();
        if (double.IsNegativeInfinity(value))
            budget.End(SolveStatus.Unbounded);
        else if (isFinite && value <= _target)
            budget.End(SolveStatus.TargetReached);
    }

    [MethodImpl(Compile.Hot)]
    private bool RecordGradient(ReadOnlySpan<double> gradient, double value)
    {
        bool isUsable = double.IsFinite(value) && Vectors.AllFinite(gradient);
        if (_bestAwaitsGradient)
        {
            gradient.CopyTo(Best.Gradient);
            Best.IsUsable = isUsable;
            _bestAwaitsGradient = false;
        }

        return isUsable;
    }
}
