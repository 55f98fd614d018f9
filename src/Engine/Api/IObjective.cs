namespace GradientSampling;

/// <summary>A function to minimize, with its gradient.</summary>
public interface IObjective
{
    /// <summary>Computes the value and one gradient at a point.</summary>
    /// <param name="x">The point. It is finite, within the bounds, and valid during this call only.</param>
    /// <param name="gradient">Arrives zeroed. At a kink, write the gradient of any active piece.</param>
    /// <returns>The value. NaN or positive infinity marks a point outside the domain.</returns>
    double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);
}

/// <inheritdoc cref="IObjective.Evaluate"/>
public delegate double ObjectiveFunction(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>Computes the value of a function whose gradient is not at hand.</summary>
/// <param name="x">The point. It is finite, within the bounds, and valid during this call only.</param>
/// <returns>The value. NaN or positive infinity marks a point outside the domain.</returns>
public delegate double ValueFunction(ReadOnlySpan<double> x);
