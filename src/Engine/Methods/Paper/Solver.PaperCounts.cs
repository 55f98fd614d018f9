namespace GradientSampling;

public sealed partial class Solver
{
    /// <summary>The counts of the last solve that iterated. The solver must be one of the paper's.</summary>
    internal PaperCounts PaperCounts => ((PaperMethod)Engine.Method).Counts;
}
