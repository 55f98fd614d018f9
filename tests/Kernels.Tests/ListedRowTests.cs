using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class ListedRowTests
{
    private const double Untouched = 12345;

    private readonly Random _random = new(9);

    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    [Theory, MemberData(nameof(Widths))]
    public void MatchScalarLoopsAndPassOverEntriesThatNameNoRow(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach ((int n, int offset) in Lengths.SelectMany(n => Offsets.Select(offset => (n, offset))))
        {
            int height = _random.Next(12);
            int[] list = Tabulate(_random.Next(14), _ => _random.Next(12) == 0 ? int.MinValue : _random.Next(-2, height + 1));
            bool Names(int k) => list[k] >= 0 && list[k] < height;

            // What the list leaves out is NaN, and so would show in a result.
            double[][] rows = Tabulate(height, i => list.Contains(i) ? _random.Integers(n) : Tabulate(n, _ => double.NaN));
            double[] x = _random.Integers(n), weights = Tabulate(list.Length, k => Names(k) ? _random.Next(-9, 10) : double.NaN);
            Operand panel = Operand.Of(rows, n, offset), sum = Operand.Of(x, 3 * offset % OffsetCount), dots = Operand.Of(Tabulate(list.Length, _ => Untouched), offset);

            kernels.Dots(panel.Matrix, list, sum.Vector, dots.Vector);
            kernels.AddCombination(panel.Matrix, list, Operand.Of(weights, offset).Vector, sum.Vector);

            dots.AssertIs(Tabulate(list.Length, k => Names(k) ? Dot(rows[list[k]], x) : Untouched));
            sum.AssertIs(AddCombination(Tabulate(list.Length, k => Names(k) ? rows[list[k]] : []), weights, x));
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void SumsDoNotDependOnAddresses(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[][] rows = _random.Reals(9, 77);
        double[] x = _random.Reals(77);
        int[] list = [8, 0, -1, 3, 3, 5, 1];
        AssertSameAtEveryOffset(offset =>
        {
            Operand panel = Operand.Of(rows, 77, offset), sum = Operand.Of(x, 3 * offset % OffsetCount);
            double[] dots = new double[list.Length];
            kernels.Dots(panel.Matrix, list, sum.Vector, dots);
            kernels.AddCombination(panel.Matrix, list, dots, sum.Vector);
            return [.. dots, .. sum.Vector];
        });
    }

    [Theory, MemberData(nameof(Widths))]
    public void RefuseShapesThatDisagree(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[,] rows = new double[2, 4];
        Assert.Throws<ArgumentException>(() => kernels.Dots(rows, [0], new double[3], new double[1]));
        Assert.Throws<ArgumentException>(() => kernels.Dots(rows, [0], new double[4], new double[2]));
        Assert.Throws<ArgumentException>(() => kernels.AddCombination(rows, [0], new double[2], new double[4]));
        Assert.Throws<ArgumentException>(() => kernels.AddCombination(rows, [0], new double[1], new double[5]));
    }

    [Theory, MemberData(nameof(Widths))]
    public void AllocateNothing(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        Operand panel = Operand.Of(_random.Reals(6, 45), 45, 0);
        double[] x = _random.Reals(45), dots = new double[5];
        int[] list = [5, 0, 2, -1, 4];
        AssertAllocatesNothing(() =>
        {
            kernels.Dots(panel.Matrix, list, x, dots);
            kernels.AddCombination(panel.Matrix, list, dots, x);
        });
    }
}
