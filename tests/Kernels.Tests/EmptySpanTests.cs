using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels.Tests;

/// <summary>An empty span pins as a null pointer. A masked load there faults only under QEMU, where platforms.sh runs these too.</summary>
public sealed class EmptySpanTests
{
    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    private static Span2D<double> None => default;

    [Theory, MemberData(nameof(Widths))]
    public void VectorsMayBeEmpty(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        Assert.Equal([0, 0, 0, 0], [kernels.Dot([], []), kernels.Norm([]), kernels.Distance([], []), kernels.MaxMagnitude([])]);
        Assert.True(kernels.AllFinite([]));
        Assert.Equal(0, kernels.FindNonzeros([], []));
        kernels.AddScaled([], 2, [], []);
        kernels.Scale(2, [], []);
        kernels.Multiply(ReadOnlySpan<double>.Empty, [], []);
        kernels.MaxMagnitudes([], []);
        kernels.Clamp([], [], []);
    }

    [Theory, MemberData(nameof(Widths))]
    public void PanelsMayHaveNoRows(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Cases.Lengths)
        {
            double[] x = Reference.Tabulate(n, i => i + 1.0), y = [.. x];
            kernels.Dots(None, x, []);
            kernels.Dots(None, [], x, []);
            kernels.AddCombination(None, [], y);
            kernels.AddCombination(None, [], [], y);
            kernels.AddPairProducts(None, None, x, y);
            Assert.Equal(x, y);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void MatricesMayBeEmpty(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        kernels.Multiply(None, ReadOnlySpan<double>.Empty, []);
        kernels.Update(None, [], []);
        kernels.UpdateAndMultiply(None, [], [], [], []);
        kernels.Fold(None, None, None, 0);
        kernels.SolveLower(None, []);
        kernels.SolveUpper(None, []);
        kernels.MultiplyUpper(None, [], []);
        kernels.Modify(None, [], 1, 1, []);
        kernels.Multiply(None, None, None);
        kernels.Gram(None, None, None);
        Assert.Equal(0, kernels.Factor(None));
    }
}
