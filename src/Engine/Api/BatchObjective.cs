namespace GradientSampling;

/// <summary>
/// An objective that can evaluate a round of sample points in one call, on threads, a GPU or a
/// cluster. <see cref="Solver"/> recognizes it by its type.
/// </summary>
/// <remarks>
/// If both methods compute the same bits, the result has the same bits as with one call a point.
/// To keep that so, points of a round that follow the one that ends the solve are ignored and not counted.
/// </remarks>
public abstract class BatchObjective : IObjective
{
    /// <inheritdoc/>
    public abstract double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);

    /// <summary>Computes the value and one gradient at each of several points.</summary>
    /// <param name="points">The points, one after another: point i is <c>points.Slice(i * n, n)</c>.</param>
    /// <param name="values">Receives one value for each point. Its length is the number of points.</param>
    /// <param name="gradients">Arrives zeroed, and is laid out as <paramref name="points"/> is. Empty in a solve without gradients.</param>
    public abstract void EvaluateBatch(ReadOnlySpan<double> points, Span<double> values, Span<double> gradients);
}
