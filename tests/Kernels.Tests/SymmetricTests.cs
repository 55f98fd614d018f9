using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class SymmetricTests
{
    private readonly Random _random = new(3);

    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    [Theory, MemberData(nameof(Widths))]
    public void MatchScalarLoops(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths)
            AssertMatch(kernels, _random.IntegerTriangle(n), Offsets);
        AssertMatch(kernels, _random.IntegerTriangle(1101), [0]);
    }

    [Theory, MemberData(nameof(Widths))]
    public void KeepANaNToItsRowAndColumn(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        const int Size = 19;
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double[][] w = _random.IntegerTriangle(Size);
                w[i][j] = double.NaN;
                AssertMatch(kernels, w, [j % OffsetCount]);
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void FusingChangesNoBitAndNeitherDoesAnAddress(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[][] w = _random.Factor(77);
        double[] s = _random.Reals(77), u = _random.Reals(77), x = _random.Reals(77);
        AssertSameAtEveryOffset(offset =>
        {
            Operand apart = Operand.Triangle(w, offset), px = Operand.Of(x, offset), product = new(1, 77, offset), fused = new(1, 77, offset);
            kernels.Update(apart.Matrix, s, u);
            kernels.Multiply(apart.Matrix, px.Vector, product.Vector);
            kernels.UpdateAndMultiply(Operand.Triangle(w, offset).Matrix, s, u, px.Vector, fused.Vector);
            fused.AssertIs(product.Vector.ToArray());
            return [.. product.Vector];
        });
    }

    [Theory, MemberData(nameof(Widths))]
    public void RefuseShapesThatDisagree(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[,] w = new double[4, 4];
        double[] three = new double[3], four = new double[4];
        Assert.Throws<ArgumentException>(() => kernels.Multiply(w, four, three));
        Assert.Throws<ArgumentException>(() => kernels.Update(w, four, three));
        Assert.Throws<ArgumentException>(() => kernels.UpdateAndMultiply(new double[3, 4], four, four, four, four));
    }

    [Theory, MemberData(nameof(Widths))]
    public void AllocateNothing(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        Operand w = Operand.Triangle(_random.Factor(45), 0);
        double[] x = _random.Reals(45), product = new double[45];
        AssertAllocatesNothing(() =>
        {
            kernels.Multiply(w.Matrix, x, product);
            kernels.Update(w.Matrix, x, x);
            kernels.UpdateAndMultiply(w.Matrix, x, x, x, product);
        });
    }

    private void AssertMatch(IKernelSet kernels, double[][] w, IEnumerable<int> offsets)
    {
        int n = w.Length;
        double[] s = _random.Integers(n), u = _random.Integers(n), x = _random.Integers(n);
        double[][] once = Update(w, [s], [u]), twice = Update(once, [s], [x]);
        double[] product = Multiply(w, x), laterProduct = Multiply(twice, u);
        foreach (int offset in offsets)
        {
            Span<double> ps = Operand.Of(s, offset).Vector, pu = Operand.Of(u, 3 * offset % OffsetCount).Vector, px = Operand.Of(x, 5 * offset % OffsetCount).Vector;
            Operand matrix = Operand.Triangle(w, offset), result = new(1, n, 7 * offset % OffsetCount);
            kernels.Multiply(matrix.Matrix, px, result.Vector);
            result.AssertIs(product);
            kernels.Update(matrix.Matrix, ps, pu);
            matrix.AssertIs(once);
            result.Vector.Fill(double.NaN);
            kernels.UpdateAndMultiply(matrix.Matrix, ps, px, pu, result.Vector);
            matrix.AssertIs(twice);
            result.AssertIs(laterProduct);
        }
    }
}
