namespace GradientSampling;

/// <summary>Computes nonlinear constraints c(x), and one gradient of each.</summary>
/// <param name="x">The point. It is finite, within the bounds, and valid during this call only.</param>
/// <param name="values">Receives one value for each row. NaN marks a point outside the domain.</param>
/// <param name="jacobian">
/// Arrives zeroed. Row r's gradient is <c>jacobian.Slice(r * n, n)</c>; at a kink, write that of any active piece.
/// It is empty if the solver was told to take differences.
/// </param>
public delegate void ConstraintFunction(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian);

/// <summary>A term that a nonlinear constraint adds to a <see cref="Certificate"/>: a multiple of its gradient at a point.</summary>
/// <param name="Row">The constraint's index.</param>
/// <param name="Multiplier">Positive at the upper limit, and negative at the lower one.</param>
public readonly record struct ConstraintTerm(int Row, double Multiplier);
