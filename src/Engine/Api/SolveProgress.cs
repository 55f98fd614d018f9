namespace GradientSampling;

/// <summary>Called on the solving thread after each iteration.</summary>
/// <param name="progress">The state of the solve, valid during this call only.</param>
/// <returns>Whether the solve goes on.</returns>
public delegate SolveControl SolveObserver(SolveProgress progress);

/// <summary>An observer's answer.</summary>
public enum SolveControl
{
    /// <summary>Go on.</summary>
    Continue,

    /// <summary>End the solve as <see cref="SolveStatus.Cancelled"/>.</summary>
    Stop,
}

/// <summary>The state of a solve after an iteration.</summary>
public readonly ref struct SolveProgress
{
    private readonly SolveResult _soFar;

    internal SolveProgress(ReadOnlySpan<double> point, SolveResult soFar)
    {
        Point = point;
        _soFar = soFar;
    }

    /// <summary>The best point so far. Copy it to keep it.</summary>
    public ReadOnlySpan<double> Point { get; }

    /// <summary>The value at <see cref="Point"/>.</summary>
    public double Value => _soFar.Value;

    /// <summary>The sampling radius.</summary>
    public double Radius => _soFar.Radius;

    /// <summary>The largest magnitude in the combination of gradients that gave this iteration's direction.</summary>
    public double Stationarity => _soFar.Stationarity;

    /// <inheritdoc cref="SolveResult.Iterations"/>
    public long Iterations => _soFar.Iterations;

    /// <inheritdoc cref="SolveResult.Evaluations"/>
    public long Evaluations => _soFar.Evaluations;

    /// <inheritdoc cref="SolveResult.QpIterations"/>
    public long QpIterations => _soFar.QpIterations;

    /// <inheritdoc cref="SolveResult.NullSteps"/>
    public long NullSteps => _soFar.NullSteps;

    /// <summary>Wall-clock time since the solve began.</summary>
    public TimeSpan Elapsed => _soFar.Elapsed;
}
