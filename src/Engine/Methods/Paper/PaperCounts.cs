namespace GradientSampling;

/// <summary>Where the work of a preset's solve went.</summary>
/// <param name="Subproblems">Each is one QP iteration. The other QP iterations are pivots.</param>
/// <param name="Rounds">Rounds of random samples. Without any, the seed has no effect.</param>
/// <param name="StoppedEarly">Subproblems that the inexact tests ended short of their optimum.</param>
internal readonly record struct PaperCounts(long Subproblems, long Rounds, long StoppedEarly);
