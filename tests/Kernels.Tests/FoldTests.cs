using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class FoldTests
{
    private readonly Random _random = new(5);

    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    [Theory, MemberData(nameof(Widths))]
    public void MatchesScalarLoopsFromItsFirstRowOn(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach ((int n, int count, int offset) in BlockShapes)
        {
            double[][] w = _random.IntegerTriangle(n), s = _random.Integers(count, n), u = _random.Integers(count, n), folded = Update(w, s, u);
            foreach (int firstRow in (int[])[0, _random.Next(n + 1)])
            {
                Operand matrix = Operand.Triangle(w, offset);
                kernels.Fold(matrix.Matrix, Operand.Of(s, n, offset).Matrix, Operand.Of(u, n, 3 * offset % OffsetCount).Matrix, firstRow);
                matrix.AssertIs([.. w[..firstRow], .. folded[firstRow..]]);
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void NeitherAnAddressNorACutAmongTheRowsChangesABit(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        const int Size = 77, Pairs = 21;
        double[][] w = _random.Factor(Size), s = _random.Reals(Pairs, Size), u = _random.Reals(Pairs, Size);
        AssertSameAtEveryOffset(offset =>
        {
            int cut = 1 + 9 * offset;
            Operand matrix = Operand.Triangle(w, offset), ps = Operand.Of(s, Size, offset), pu = Operand.Of(u, Size, offset);
            kernels.Fold(matrix.Matrix, ps.Matrix, pu.Matrix, cut);
            kernels.Fold(matrix.Matrix.Slice(0, 0, cut, cut), ps.Matrix.Slice(0, 0, Pairs, cut), pu.Matrix.Slice(0, 0, Pairs, cut), 0);
            return [.. Enumerable.Range(0, Size).SelectMany(i => matrix.Row(i)[..(i + 1)].ToArray())];
        });
    }

    [Theory, MemberData(nameof(Widths))]
    public void RefusesShapesThatDisagree(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[,] square = new double[4, 4], wide = new double[3, 4], narrow = new double[3, 3];
        Assert.Throws<ArgumentException>(() => kernels.Fold(square, wide, narrow, 0));
        Assert.Throws<ArgumentException>(() => kernels.Fold(square, wide, wide, -1));
    }
}
