using GradientSampling.Interop;
using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

/// <summary>One contract for every back end: each managed width, the one that the processor picks, and the real MKL.</summary>
public sealed class DenseAlgebraTests
{
    private const double Tolerance = 1e-12;

    private readonly Random _random = new(5);

    // The runs that emulate or restrict a processor are about the managed kernels, and are given no MKL.
    public static TheoryData<string> Backends => SimdTests.IsPlainX64 ? [.. KernelSet.Supported, "Managed", "Mkl"] : [.. KernelSet.Supported, "Managed"];

    [Theory, MemberData(nameof(Backends))]
    public void MultiplyMatchesScalarLoops(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        foreach ((int n, int count, int offset) in BlockShapes)
        {
            double[][] w = _random.IntegerTriangle(n), rows = _random.Integers(count, n);
            Operand results = new(count, n, 5 * offset % OffsetCount);
            algebra.Multiply(Operand.Triangle(w, offset).Matrix, Operand.Of(rows, n, 3 * offset % OffsetCount).Matrix, results.Matrix);
            results.AssertIs(Tabulate(count, k => Multiply(w, rows[k])));
        }
    }

    [Theory, MemberData(nameof(Backends))]
    public void GramMatchesScalarLoops(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        foreach ((int n, int count, int offset) in BlockShapes.Append((0, 9, 1)))
        {
            double[][] left = _random.Integers(count, n), right = _random.Integers((n + 17) % 53, n);
            Operand result = new(count, right.Length, 5 * offset % OffsetCount);
            algebra.Gram(Operand.Of(left, n, offset).Matrix, Operand.Of(right, n, 3 * offset % OffsetCount).Matrix, result.Matrix);
            result.AssertIs(Tabulate(count, i => Dots(right, left[i])));
        }
    }

    [Theory, MemberData(nameof(Backends))]
    public void FactorRecoversAKnownFactor(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        foreach ((int n, _, int offset) in BlockShapes)
        {
            double[][] factor = _random.Factor(n);
            Operand matrix = Operand.Triangle(Square(factor), offset);
            Assert.Equal(n, algebra.Factor(matrix.Matrix));
            matrix.AssertIs(factor, Tolerance);
        }
    }

    [Theory, MemberData(nameof(Backends))]
    public void FactorKeepsTheRowsAboveABadPivot(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        foreach (int n in (int[])[3, 11, 50, 200])
        {
            double[][] factor = _random.Factor(n), square = Square(factor);
            for (int bad = 0; bad < n; bad += 1 + n / 30)
            {
                foreach (double diagonal in (double[])[-1, 0, double.NaN])
                {
                    Operand matrix = Operand.Triangle(square, 0);
                    matrix.Row(bad)[bad] = diagonal;
                    Assert.Equal(bad, algebra.Factor(matrix.Matrix));
                    matrix.AssertIs(factor[..bad], Tolerance);
                }
            }
        }
    }

    [Theory, MemberData(nameof(Backends))]
    public void SumsDoNotDependOnAddresses(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        double[][] w = Square(_random.Factor(77)), rows = _random.Reals(21, 77);
        AssertSameAtEveryOffset(shift =>
        {
            // MKL promises this only at equal alignment, which the arena gives it.
            int offset = backend == "Mkl" ? 0 : shift;
            Operand matrix = Operand.Triangle(w, offset), s = Operand.Of(rows, 77, offset), images = new(21, 77, offset), gram = new(21, 21, offset);
            algebra.Multiply(matrix.Matrix, s.Matrix, images.Matrix);
            algebra.Gram(images.Matrix, s.Matrix, gram.Matrix);
            Assert.Equal(21, algebra.Factor(gram.Matrix));
            return [.. gram.Row(20)];
        });
    }

    [Theory, MemberData(nameof(Backends))]
    public void RefusesShapesThatDisagree(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        double[,] square = new double[4, 4], wide = new double[3, 4], narrow = new double[3, 3];
        Assert.Throws<ArgumentException>(() => algebra.Multiply(square, wide, square));
        Assert.Throws<ArgumentException>(() => algebra.Gram(wide, square, narrow));
        Assert.Throws<ArgumentException>(() => algebra.Factor(wide));
    }

    [Theory, MemberData(nameof(Backends))]
    public void AllocatesNothing(string backend)
    {
        IDenseAlgebra algebra = Create(backend);
        Operand w = Operand.Triangle(Square(_random.Factor(45)), 0), rows = Operand.Of(_random.Reals(21, 45), 45, 0), images = new(21, 45, 0), gram = new(21, 21, 0);
        AssertAllocatesNothing(() =>
        {
            algebra.Multiply(w.Matrix, rows.Matrix, images.Matrix);
            algebra.Gram(images.Matrix, rows.Matrix, gram.Matrix);
            algebra.Factor(gram.Matrix);
        });
    }

    private static IDenseAlgebra Create(string backend)
    {
        if (backend != "Mkl")
            return backend == "Managed" ? new ManagedAlgebra() : KernelSet.At(backend);

        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("GRADSAMP_MKL_PATH")), "GRADSAMP_MKL_PATH is not set; native/fetch-mkl.sh gets MKL.");
        Assert.True(Mkl.TryLoad(out IDenseAlgebra? algebra, out string? reason), reason);
        return algebra;
    }
}
