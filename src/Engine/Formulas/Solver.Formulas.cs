#pragma warning disable RS0026 // The overloads differ in their first parameter, which is required.

namespace GradientSampling;

public sealed partial class Solver
{
    private Tape? _tape;
    private TapedConstraints? _tapedConstraints;

    /// <summary>
    /// Minimizes a formula, whose gradient is found by automatic differentiation. The solver keeps the formula's
    /// tape, and allocates only while that grows. An exception from the formula passes through, and the solver stays usable.
    /// </summary>
    /// <param name="formula">The function.</param>
    /// <param name="x">On entry the start; afterwards the evaluated point with the least finite value.</param>
    /// <param name="cancellationToken">Ends the solve as <see cref="SolveStatus.Cancelled"/>.</param>
    /// <returns>The status, the value at <paramref name="x"/>, and the counts.</returns>
    /// <exception cref="ArgumentException"><paramref name="x"/> has the wrong length or an entry that is not finite.</exception>
    /// <exception cref="InvalidOperationException">
    /// The solver is busy; or the formula used a <see cref="Var"/> from another call, or recorded more than 2²⁵ numbers in one.
    /// </exception>
    [OverloadResolutionPriority(-1)] // A null or default argument goes on meaning an ObjectiveFunction.
    public SolveResult Minimize(Formula formula, Span<double> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return Minimize(new TapedFormula(formula, _tape ??= new()), x, cancellationToken);
    }

    /// <summary>
    /// Asks of later solves that lower ≤ c(x) ≤ upper, for rows written as a formula. The objective may be of any kind.
    /// The solver keeps the formula's tape, and allocates only while that grows.
    /// </summary>
    /// <param name="formula">Computes c.</param>
    /// <param name="lower">One lower limit for each row; negative infinity means none.</param>
    /// <param name="upper">The upper limits; positive infinity means none. Equal limits make an equation.</param>
    /// <inheritdoc cref="SetNonlinearConstraints(ConstraintFunction, ReadOnlySpan{double}, ReadOnlySpan{double}, bool)" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public void SetNonlinearConstraints(ConstraintFormula formula, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        ArgumentNullException.ThrowIfNull(formula);
        _tapedConstraints ??= new(formula);
        SetNonlinearConstraints(_tapedConstraints.Function, lower, upper);

        // Last, so that a refusal leaves the old formula with its limits.
        _tapedConstraints.Formula = formula;
    }
}
