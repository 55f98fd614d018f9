#pragma warning disable RS0026 // The overloads differ in their first parameter, which is required.

namespace GradientSampling;

public sealed partial class Solver
{
    private Tape? _tape;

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
}
