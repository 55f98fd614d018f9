using CsCheck;
using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class CholeskyTests
{
    private const double Tolerance = 1e-12;

    private readonly Random _random = new(4);

    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    [Theory, MemberData(nameof(Widths))]
    public void SolvesUndoProducts(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths)
        {
            double[][] factor = _random.Factor(n);
            double[] z = _random.Reals(n);
            foreach (int offset in Offsets)
            {
                Operand triangle = Operand.Triangle(factor, offset);
                Operand lower = Operand.Of(Dots(factor, z), offset), upper = Operand.Of(AddCombination(factor, z, new double[n]), 3 * offset % OffsetCount);
                kernels.SolveLower(triangle.Matrix, lower.Vector);
                kernels.SolveUpper(triangle.Matrix, upper.Vector);
                lower.AssertIs(z, Tolerance);
                upper.AssertIs(z, Tolerance);
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void AppendingRowByRowGivesTheFactor(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[][] matrix = Square(_random.Factor(Lengths.Max())), fresh = Factor(matrix);
        foreach (int offset in Offsets)
        {
            Operand factor = Operand.Triangle(matrix, offset);
            for (int i = 0; i < matrix.Length; i++)
                Assert.Equal(fresh[i][i] * fresh[i][i], kernels.Append(factor.Matrix.Slice(0, 0, i + 1, i + 1)), Tolerance);
            factor.AssertIs(fresh, Tolerance);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void AppendReportsAPivotThatIsNotPositive(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[,] dependent = { { 2, 0 }, { 4, 4 } }, indefinite = { { 2, 0 }, { 4, 3 } };
        Assert.Equal(0, kernels.Append(dependent));
        Assert.Equal(-1, kernels.Append(indefinite));
        Assert.Equal(0, indefinite[1, 1]);
        Assert.Equal(double.NaN, kernels.Append(new[,] { { 2, 0 }, { double.NaN, 3 } }));
    }

    [Theory, MemberData(nameof(Widths))]
    public void DeleteMatchesAFreshFactorization(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths.Skip(1).Append(531))
        {
            double[][] factor = _random.Factor(n), matrix = Square(factor);
            foreach (int index in n <= 26 ? Enumerable.Range(0, n) : [n % 11, _random.Next(n)])
            {
                double[][] fresh = Factor(Without(matrix, index));
                foreach (int offset in n <= 26 ? Offsets : [(n + index) % OffsetCount])
                {
                    Operand triangle = Operand.Triangle(factor, offset);
                    kernels.Delete(triangle.Matrix, index);
                    triangle.AssertIs(fresh, Tolerance);
                }
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void DeleteWorksAtAnyScale(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[][] factor = _random.Factor(21), fresh = Factor(Without(Square(factor), 2));
        foreach (double scale in (double[])[1e-290, 1e-160, 1e-140, 1e150])
        {
            Operand triangle = Operand.Triangle(Triangle(21, (i, j) => scale * factor[i][j]), 0);
            kernels.Delete(triangle.Matrix, 2);
            triangle.AssertIs(Triangle(20, (i, j) => scale * fresh[i][j]), scale * Tolerance);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void MultiplyUpperMatchesScalarLoops(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths)
        {
            double[][] factor = _random.IntegerTriangle(n);
            double[] x = _random.Integers(n);
            foreach (int offset in Offsets)
            {
                Operand result = new(1, n, 3 * offset % OffsetCount);
                kernels.MultiplyUpper(Operand.Triangle(factor, offset).Matrix, Operand.Of(x, offset).Vector, result.Vector);
                result.AssertIs(AddCombination(factor, x, new double[n]));
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void ModifyMatchesAFreshFactorization(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths.Skip(1))
        {
            double[][] factor = _random.Factor(n), matrix = Square(factor);
            double[] p = Tabulate(n, i => i % 5 == 3 ? 0 : _random.NextDouble() - 0.5), lp = Dots(factor, p);
            foreach (double growth in (double[])[0.01, 0.7, 30])
            {
                double weight = (growth - 1) / Dot(p, p);
                Operand triangle = Operand.Triangle(factor, _random.Next(OffsetCount)), scratch = new(1, 2 * n, _random.Next(OffsetCount));
                kernels.Modify(triangle.Matrix, Operand.Of(p, _random.Next(OffsetCount)).Vector, weight, growth, scratch.Vector);
                triangle.AssertIs(Factor(Triangle(n, (i, j) => matrix[i][j] + weight * lp[i] * lp[j])), Tolerance);
                scratch.AssertUntouchedAround();
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void ModifyKeepsAGrowthThatTheSumWouldLose(string width)
    {
        // The determinant of I + weight p p' is the growth.
        const int N = 21;
        const double Growth = 1e-30;
        double[] p = _random.Reals(N);
        Operand triangle = Operand.Triangle(Triangle(N, (i, j) => i == j ? 1 : 0), 0);
        KernelSet.At(width).Modify(triangle.Matrix, p, -1 / Dot(p, p), Growth, new double[2 * N]);
        Assert.Equal(1, Tabulate(N, i => triangle.Row(i)[i]).Aggregate((a, b) => a * b) / Math.Sqrt(Growth), Tolerance);
    }

    [Theory, MemberData(nameof(Widths))]
    public void AnyRunOfUpdatesMatchesAFreshFactorization(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        const int Columns = 40;
        double[][] matrix = Square(_random.Factor(Columns));
        Gen<int[]> toggles = Gen.Int[0, Columns - 1].Array[1, 200];
        PCG seed = new(1, 4);
        for (int run = 0; run < 30; run++)
        {
            List<int> members = [];
            Operand factor = new(Columns, Columns, run % OffsetCount);
            double Entry(int i, int j) => matrix[Math.Max(members[i], members[j])][Math.Min(members[i], members[j])];
            foreach (int column in toggles.Generate(seed, null, out _))
            {
                int size = members.Count, index = members.IndexOf(column);
                if (members.Remove(column))
                {
                    kernels.Delete(factor.Matrix.Slice(0, 0, size, size), index);
                    continue;
                }

                members.Add(column);
                Tabulate(size + 1, j => Entry(size, j)).CopyTo(factor.Row(size));
                kernels.Append(factor.Matrix.Slice(0, 0, size + 1, size + 1));
            }

            factor.AssertIs(Factor(Triangle(members.Count, Entry)), Tolerance);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void SumsDoNotDependOnAddresses(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[][] factor = _random.Factor(78);
        double[] b = _random.Reals(77);
        AssertSameAtEveryOffset(offset =>
        {
            Operand triangle = Operand.Triangle(factor, offset), z = Operand.Of(b, offset);
            kernels.Delete(triangle.Matrix, 5);
            kernels.SolveLower(triangle.Matrix.Slice(0, 0, 77, 77), z.Vector);
            kernels.SolveUpper(triangle.Matrix.Slice(0, 0, 77, 77), z.Vector);
            Operand product = new(1, 77, offset);
            kernels.Modify(triangle.Matrix.Slice(0, 0, 77, 77), z.Vector, 1, 1 + kernels.Dot(z.Vector, z.Vector), new Operand(1, 2 * 77, offset).Vector);
            kernels.MultiplyUpper(triangle.Matrix.Slice(0, 0, 77, 77), z.Vector, product.Vector);
            return [.. z.Vector, .. product.Vector, kernels.Append(triangle.Matrix)];
        });
    }

    [Theory, MemberData(nameof(Widths))]
    public void RefuseShapesThatDisagree(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[,] factor = new double[4, 4];
        Assert.Throws<ArgumentException>(() => kernels.SolveLower(factor, new double[3]));
        Assert.Throws<ArgumentException>(() => kernels.SolveUpper(factor, new double[5]));
        Assert.Throws<ArgumentException>(() => kernels.Append(default));
        Assert.Throws<ArgumentException>(() => kernels.Delete(factor, 4));
        Assert.Throws<ArgumentException>(() => kernels.Delete(factor, -1));
        Assert.Throws<ArgumentException>(() => kernels.Modify(factor, new double[3], 1, 1, new double[8]));
        Assert.Throws<ArgumentException>(() => kernels.Modify(factor, new double[4], 1, 1, new double[7]));
        Assert.Throws<ArgumentException>(() => kernels.MultiplyUpper(factor, new double[3], new double[4]));
        Assert.Throws<ArgumentException>(() => kernels.MultiplyUpper(factor, new double[4], new double[3]));
    }

    [Theory, MemberData(nameof(Widths))]
    public void AllocateNothing(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        Operand factor = Operand.Triangle(_random.Factor(45), 0);
        double[] b = _random.Reals(45), scratch = new double[90];
        AssertAllocatesNothing(() =>
        {
            kernels.SolveLower(factor.Matrix, b);
            kernels.SolveUpper(factor.Matrix, b);
            kernels.MultiplyUpper(factor.Matrix, b, scratch.AsSpan(0, 45));
            kernels.Modify(factor.Matrix, b, 1, 1 + Dot(b, b), scratch);
            kernels.Delete(factor.Matrix, 3);
            kernels.Append(factor.Matrix);
        });
    }
}
