namespace GradientSampling;

/// <summary>Switches the paper's two ideas off in the default method, to measure what they save.</summary>
/// <param name="IsExact">Every subproblem is solved fully.</param>
/// <param name="Planes">Room for this many planes, in place of the number beyond which they are dropped or aggregated.</param>
internal readonly record struct Ablation(bool IsExact = false, int? Planes = null);
