using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class PanelTests
{
    private readonly Random _random = new(2);

    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    [Theory, MemberData(nameof(Widths))]
    public void MatchScalarLoops(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int length in Lengths)
        {
            foreach (int offset in Offsets)
            {
                AssertMatch(kernels, _random.Integers((length + 3 * offset) % 20, length), length, offset);
                AssertMatch(kernels, _random.Integers(length, 3 + 5 * offset), 3 + 5 * offset, offset);
            }
        }

        for (int height = 0; height < 20; height++)
            AssertMatch(kernels, _random.Integers(height, 1100 + height), 1100 + height, height % OffsetCount);
    }

    [Theory, MemberData(nameof(Widths))]
    public void KeepANonFiniteEntryToItsRowAndColumn(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        const int Height = 11, Length = 43;
        for (int position = 0; position < Height * Length; position++)
        {
            double[][] rows = _random.Integers(Height, Length);
            rows[position / Length][position % Length] = position % 2 == 0 ? double.NaN : double.PositiveInfinity;
            AssertProductsMatch(kernels, rows, Length, position % OffsetCount);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void EqualRowsGiveEqualDots(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths)
        {
            double[] row = _random.Reals(n), dots = new double[1 + n % 19], alone = new double[1], x = _random.Reals(n);
            kernels.Dots(Operand.Of(dots.Length, n, 1, (_, j) => row[j]).Matrix, x, dots);
            kernels.Dots(Operand.Of(row, 0).Matrix, x, alone);
            Assert.All(dots, dot => Assert.Equal(alone[0], dot));
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void SumsDoNotDependOnAddresses(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[][] s = _random.Reals(13, 203), u = _random.Reals(13, 203);
        double[] x = _random.Reals(203);
        AssertSameAtEveryOffset(offset =>
        {
            Operand ps = Operand.Of(s, 203, offset), px = Operand.Of(x, offset), dots = new(1, 13, offset), sum = new(1, 203, offset);
            kernels.Dots(ps.Matrix, px.Vector, dots.Vector);
            sum.Vector.Clear();
            kernels.AddCombination(ps.Matrix, dots.Vector, sum.Vector);
            kernels.AddPairProducts(ps.Matrix, Operand.Of(u, 203, offset).Matrix, px.Vector, sum.Vector);
            return [.. dots.Vector, .. sum.Vector];
        });
    }

    [Theory, MemberData(nameof(Widths))]
    public void RefuseShapesThatDisagree(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[,] rows = new double[3, 4];
        double[] three = new double[3], four = new double[4];
        Assert.Throws<ArgumentException>(() => kernels.Dots(rows, three, three));
        Assert.Throws<ArgumentException>(() => kernels.Dots(rows, four, four));
        Assert.Throws<ArgumentException>(() => kernels.AddCombination(rows, three, three));
        Assert.Throws<ArgumentException>(() => kernels.AddPairProducts(rows, rows, three, three));
    }

    [Theory, MemberData(nameof(Widths))]
    public void AllocateNothing(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        Operand rows = Operand.Of(_random.Reals(11, 45), 45, 0);
        double[] x = _random.Reals(45), dots = new double[11], sum = new double[45];
        AssertAllocatesNothing(() =>
        {
            kernels.Dots(rows.Matrix, x, dots);
            kernels.AddCombination(rows.Matrix, dots, sum);
            kernels.AddPairProducts(rows.Matrix, rows.Matrix, x, sum);
        });
    }

    private void AssertMatch(IKernelSet kernels, double[][] s, int n, int offset)
    {
        AssertProductsMatch(kernels, s, n, offset);

        double[][] u = _random.Integers(s.Length, n);
        double[] x = _random.Integers(n), start = _random.Integers(n);
        Operand sum = Operand.Of(start, offset);
        kernels.AddPairProducts(Operand.Of(s, n, offset).Matrix, Operand.Of(u, n, 3 * offset % OffsetCount).Matrix, Operand.Of(x, offset).Vector, sum.Vector);
        sum.AssertIs(AddCombination(s, Dots(u, x), AddCombination(u, Dots(s, x), start)));
    }

    private void AssertProductsMatch(IKernelSet kernels, double[][] rows, int n, int offset)
    {
        double[] x = _random.Integers(n), weights = _random.Integers(rows.Length);
        Operand panel = Operand.Of(rows, n, offset), dots = new(1, rows.Length, offset), sum = new(1, n, 3 * offset % OffsetCount);
        kernels.Dots(panel.Matrix, Operand.Of(x, 5 * offset % OffsetCount).Vector, dots.Vector);
        dots.AssertIs(Dots(rows, x));
        x.CopyTo(sum.Vector);
        kernels.AddCombination(panel.Matrix, Operand.Of(weights, offset).Vector, sum.Vector);
        sum.AssertIs(AddCombination(rows, weights, x));
    }
}
