namespace GradientSampling;

/// <summary>Why a solve ended. Under every status the best point comes back.</summary>
public enum SolveStatus
{
    /// <summary>The stopping test was met, and <see cref="Solver.Certificate"/> proves it.</summary>
    Stationary,

    /// <summary>A value at or below <see cref="SolverOptions.Target"/> was found.</summary>
    TargetReached,

    /// <summary><see cref="SolverOptions.MaxIterations"/> was reached.</summary>
    IterationLimit,

    /// <summary><see cref="SolverOptions.MaxEvaluations"/> was reached.</summary>
    EvaluationLimit,

    /// <summary><see cref="SolverOptions.TimeLimit"/> passed.</summary>
    TimeLimit,

    /// <summary>The cancellation token or the observer stopped the solve.</summary>
    Cancelled,

    /// <summary>The value was negative infinity, or kept falling as the point ran off without limit.</summary>
    Unbounded,

    /// <summary>The value stopped falling, and no certificate was found.</summary>
    NoProgress,

    /// <summary>The value at the start is NaN or positive infinity, a constraint is not finite there, or no gradient at or near it is finite.</summary>
    NonFiniteStart,

    /// <summary>
    /// The point is as good as the objective's precision allows. Gradients near it cancel, but only from
    /// farther than the tolerance permits, and neither its values nor a restart show a way down.
    /// </summary>
    ConvergedToPrecision,

    /// <summary>No point that meets the constraints was found. The one that breaks them least comes back.</summary>
    Infeasible,
}
