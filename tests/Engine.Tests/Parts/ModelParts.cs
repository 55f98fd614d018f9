namespace GradientSampling.Tests;

/// <summary>What a <see cref="StepModel"/> has beside the objective's planes.</summary>
[Flags]
public enum ModelParts
{
    None = 0,
    Bounds = 1,
    Rows = 2,
    Violation = 4,
    All = Bounds | Rows | Violation,
}
