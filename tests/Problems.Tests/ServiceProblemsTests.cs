using System.Numerics.Tensors;

namespace GradientSampling.Problems.Tests;

public class ServiceProblemsTests
{
    [Fact]
    public void LassoDriftsSlowly() => AssertSlowDrift(ServiceProblems.Drifting(7), ServiceProblems.Drifting(8));

    [Fact]
    public void MinimaxDriftsSlowly() => AssertSlowDrift(ServiceProblems.Minimax(50, step: 7), ServiceProblems.Minimax(50, step: 8));

    private static void AssertSlowDrift(Problem before, Problem after)
    {
        double moved = TensorPrimitives.Distance(before.Minimizer, after.Minimizer) / TensorPrimitives.Norm(before.Minimizer);
        Assert.InRange(moved, 0.005, 0.02);
        Assert.True(after.ValueAt(before.Minimizer!) > after.SolvedValue, "The old solution must not solve the new problem.");
    }
}
