#pragma warning disable RS0026 // The overloads differ in their first parameter, which is required.

namespace GradientSampling;

public sealed partial class Solver
{
    /// <summary>Minimizes a function on a solver that lasts for this call. For bounds, the certificate or many solves, build a <see cref="Solver"/>.</summary>
    /// <param name="formula">The function.</param>
    /// <param name="start">Where to start. It is not changed.</param>
    /// <param name="options">The settings; null means <see cref="SolverOptions.Default"/>.</param>
    /// <param name="cancellationToken">Ends the solve as <see cref="SolveStatus.Cancelled"/>.</param>
    /// <returns>The evaluated point with the least finite value, and the outcome.</returns>
    /// <exception cref="ArgumentException"><paramref name="start"/> is empty or has an entry that is not finite, or an option is invalid.</exception>
    public static (double[] Point, SolveResult Result) Solve(
        Formula formula, ReadOnlySpan<double> start, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(formula);
        using Solver solver = BuildFor(start, options, out double[] point);
        return (point, solver.Minimize(formula, point, cancellationToken));
    }

    /// <inheritdoc cref="Solve(Formula, ReadOnlySpan{double}, SolverOptions?, CancellationToken)"/>
    /// <param name="objective">The function and its gradient.</param>
    /// <param name="start">Where to start. It is not changed.</param>
    /// <param name="options">The settings; null means <see cref="SolverOptions.Default"/>.</param>
    /// <param name="cancellationToken">Ends the solve as <see cref="SolveStatus.Cancelled"/>.</param>
    public static (double[] Point, SolveResult Result) Solve(
        ObjectiveFunction objective, ReadOnlySpan<double> start, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        using Solver solver = BuildFor(start, options, out double[] point);
        return (point, solver.Minimize(objective, point, cancellationToken));
    }

    private static Solver BuildFor(ReadOnlySpan<double> start, SolverOptions? options, out double[] point)
    {
        Require.That(start.Length > 0, start.Length, "at least 1");
        Require.Finite(start);
        point = [.. start];
        return new(start.Length, options);
    }
}
