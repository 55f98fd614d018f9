namespace GradientSampling;

/// <summary>
/// The proof of <see cref="SolveStatus.Stationary"/>: points within <see cref="SolveResult.Radius"/> of
/// the solution whose gradients, weighted, sum to a vector whose largest magnitude is
/// <see cref="SolveResult.Stationarity"/>. A component that pushes against a bound within the radius counts as zero.
/// Under constraints the sum also holds each linear row times its multiplier, and the <see cref="ConstraintTerms"/>.
/// </summary>
/// <remarks>It is a view of the solver's workspace: valid until the next solve, and empty after any other status.</remarks>
public sealed class Certificate
{
    private readonly Certifier _source;

    internal Certificate(Certifier source) => _source = source;

    /// <summary>The number of points.</summary>
    public int Count => Weights.Length;

    /// <summary>One weight for each point. They are positive and sum to 1.</summary>
    public ReadOnlySpan<double> Weights => _source.Weights;

    /// <summary>The point that belongs to the weight of the same index.</summary>
    /// <param name="index">From 0 to <see cref="Count"/> - 1.</param>
    /// <returns>Its coordinates.</returns>
    /// <exception cref="ArgumentOutOfRangeException">There is no such point.</exception>
    public ReadOnlySpan<double> Point(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
        return _source.Point(index);
    }

    /// <summary>The terms of the nonlinear constraints. A row with a kink may have several.</summary>
    public ReadOnlySpan<ConstraintTerm> ConstraintTerms => _source.Multipliers.Terms;

    /// <summary>The point at which a term takes its row's gradient.</summary>
    /// <param name="index">An index of <see cref="ConstraintTerms"/>.</param>
    /// <returns>Its coordinates.</returns>
    /// <exception cref="ArgumentOutOfRangeException">There is no such term.</exception>
    public ReadOnlySpan<double> ConstraintPoint(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, ConstraintTerms.Length);
        return _source.Multipliers.Point(index);
    }
}
