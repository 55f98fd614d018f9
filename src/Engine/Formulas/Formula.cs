namespace GradientSampling;

/// <summary>A function written in <see cref="Var"/>, whose gradient is found for you. Its branches and loops may differ from call to call.</summary>
/// <param name="x">The point. It and all that is computed from it are valid during this call only, and on this thread only.</param>
/// <returns>The value. NaN or positive infinity marks a point outside the domain.</returns>
public delegate Var Formula(ReadOnlySpan<Var> x);
