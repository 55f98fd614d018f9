using System.Globalization;

namespace GradientSampling;

/// <summary>The outcome of a solve. The point itself comes back in the caller's span.</summary>
/// <remarks>Equality includes the times, so compare the other properties to see whether two solves agree.</remarks>
public readonly record struct SolveResult
{
    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>
    /// Whether the point is a solution: the status is <see cref="SolveStatus.Stationary"/>, <see cref="SolveStatus.TargetReached"/>
    /// or <see cref="SolveStatus.ConvergedToPrecision"/>. It is false in a result that no solve returned.
    /// </summary>
    public bool Success { get; internal init; }

    /// <summary>The most by which the returned point breaks a linear or nonlinear constraint, in that row's units.</summary>
    public double Violation { get; internal init; }

    /// <summary>The objective's value at the returned point, bit for bit.</summary>
    public double Value { get; internal init; }

    /// <summary>
    /// The largest magnitude in a convex combination of gradients from within <see cref="Radius"/>.
    /// Only under <see cref="SolveStatus.Stationary"/> is it certified; otherwise it is the last
    /// iteration's estimate, or NaN if there is none.
    /// </summary>
    public double Stationarity { get; internal init; }

    /// <summary>
    /// Under <see cref="SolveStatus.Stationary"/>, a distance from the returned point within which
    /// all of the certificate's points lie. Otherwise the last sampling radius.
    /// </summary>
    public double Radius { get; internal init; }

    /// <summary>Outer iterations, null steps included.</summary>
    public long Iterations { get; internal init; }

    /// <summary>Points at which the objective was called.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>Iterations of the subproblem solver.</summary>
    public long QpIterations { get; internal init; }

    /// <summary>Iterations that gathered gradients and did not move.</summary>
    public long NullSteps { get; internal init; }

    /// <summary>Wall-clock time of the whole solve.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The part of <see cref="Elapsed"/> spent inside the objective.</summary>
    public TimeSpan ObjectiveTime { get; internal init; }

    /// <summary>The rest of <see cref="Elapsed"/>: the solver's own work, and the observer's.</summary>
    public TimeSpan SolverTime => Elapsed - ObjectiveTime;

    /// <summary>What the status means, and what to do about it.</summary>
    public string Description => Status switch
    {
        SolveStatus.Stationary when !Success => "No solve returned this result.",
        SolveStatus.Stationary => "A convex combination of gradients from near the point is within the tolerance of zero.",
        SolveStatus.TargetReached => "The value reached the target.",
        SolveStatus.IterationLimit => "The iteration limit was reached. Raise it, or solve again from this point with a warm start.",
        SolveStatus.EvaluationLimit => "The evaluation limit was reached. Raise it, or solve again from this point with a warm start.",
        SolveStatus.TimeLimit => "The time limit passed. Raise it, or solve again from this point with a warm start.",
        SolveStatus.Cancelled => "The caller stopped the solve.",
        SolveStatus.Unbounded => "The value falls without limit. Look for a wrong sign or a missing bound.",
        SolveStatus.NoProgress when SilentVariable is int index => $"The value changes with x[{index}], but entry {index} of the gradient " +
            "is always zero. It may have been forgotten: test it with the gradient checker, GradientChecker.Check.",
        SolveStatus.NoProgress when HadLimitedMemory => "The value stopped falling, and the point could not be certified. Limited memory cannot resolve a " +
            "minimum where many kinks meet: allow dense BFGS, through MemoryBudget and History. Or test the gradient with the gradient checker, GradientChecker.Check.",
        SolveStatus.NoProgress => "The value stopped falling, and the point could not be certified. The gradient may be wrong: test it with " +
            "the gradient checker, GradientChecker.Check. Or the point lies on the edge of the domain, which bounds or constraints should state.",
        SolveStatus.ConvergedToPrecision => "The point is as good as the objective's precision allows, though the tolerance asks for more. " +
            "To go further, centre and scale the variables, or take large constants out of the objective.",
        SolveStatus.Infeasible => "No point that meets the constraints was found. The violations show the rows at fault. " +
            "Nonlinear ones may still be met from another start.",
        _ => "The objective or a constraint is not finite at the start. Start inside the domain.",
    };

    internal int? SilentVariable { get; init; }

    internal bool HadLimitedMemory { get; init; }

    /// <inheritdoc/>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
        $"{Status}: value {Value:G10}, stationarity {Stationarity:G3} within radius {Radius:G3}; {Iterations} iterations " +
        $"({NullSteps} null), {Evaluations} evaluations, {QpIterations} QP iterations, {Elapsed.TotalMilliseconds:0.###} ms. {Description}");
}
