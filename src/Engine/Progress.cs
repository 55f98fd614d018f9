namespace GradientSampling;

/// <summary>Counts a method's iterations, and reports them to the observer and in the result.</summary>
internal sealed class Progress(Budget budget, Point current, Point best, NonlinearRows rows)
{
    // A point that has run this far from the start, with the value still falling, is not coming back.
    private const double Horizon = 1e100;

    private double _horizon;

    public SolveObserver? Observer { get; set; }

    /// <summary>The sampling radius.</summary>
    public double Radius { get; set; }

    /// <summary>The largest magnitude in the combination of gradients behind the last direction.</summary>
    public double Stationarity { get; set; }

    /// <summary>A variable that changes the value although its entry of the gradient is always zero.</summary>
    public int? SilentVariable { get; set; }

    public void Begin(ReadOnlySpan<double> start) =>
        (Radius, Stationarity, SilentVariable, _horizon) = (double.NaN, double.NaN, null, Horizon * Math.Max(1, Vectors.MaxMagnitude(start)));

    /// <summary>Ends an iteration, and perhaps the solve.</summary>
    [MethodImpl(Compile.Hot)]
    public void Finish(bool moved)
    {
        budget.CountIteration(moved);
        if (moved && Vectors.MaxMagnitude(current.X) > _horizon)
            budget.End(rows.IsFeasible(best) ? SolveStatus.Unbounded : SolveStatus.NoProgress);
        if (Observer?.Invoke(new(best.X, Measure())) == SolveControl.Stop)
            budget.End(SolveStatus.Cancelled);
        budget.AllowsIteration();
    }

    public SolveResult Measure() => new()
    {
        Value = best.Value,
        Violation = rows.LargestExcess(best),
        Stationarity = Stationarity,
        Radius = Radius,
        Iterations = budget.Iterations,
        Evaluations = budget.Evaluations,
        QpIterations = budget.QpIterations,
        NullSteps = budget.NullSteps,
        ObjectiveTime = budget.ObjectiveTime,
        Elapsed = budget.Elapsed,
        SilentVariable = SilentVariable,
    };
}
