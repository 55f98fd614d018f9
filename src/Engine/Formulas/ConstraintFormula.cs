namespace GradientSampling;

/// <summary>Nonlinear constraints c(x) written in <see cref="Var"/>, whose Jacobian is found for you.</summary>
/// <param name="x">The point. It and all that is computed from it are valid during this call only, and on this thread only.</param>
/// <param name="values">Arrives zeroed, and receives one value for each row. NaN marks a point outside the domain.</param>
public delegate void ConstraintFormula(ReadOnlySpan<Var> x, Span<Var> values);
