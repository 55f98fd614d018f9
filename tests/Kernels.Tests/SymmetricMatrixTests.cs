using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class SymmetricMatrixTests
{
    // Large enough for a product in several parts.
    private const int Threaded = 700;

    private readonly Random _random = new(7);

    public enum Pattern
    {
        Dense,

        /// <summary>A leading stretch that grows.</summary>
        Leading,

        /// <summary>A few entries anywhere.</summary>
        Scattered,
    }

    public static TheoryData<int, Pattern> Shapes => [.. from n in (int[])[1, 7, 64, 65, 101, 150, 263] from pattern in Enum.GetValues<Pattern>() select (n, pattern)];

    [Theory, MemberData(nameof(Shapes))]
    public void AnySequenceOfCallsMatchesScalarLoopsThoughInterrupted(int n, Pattern pattern)
    {
        using SymmetricMatrix matrix = Create(n, () => _random.Next(8) == 0);
        for (int life = 0; life < 2; life++)
        {
            double[] diagonal = _random.Integers(n);
            double[][] w = Triangle(n, (i, j) => i == j ? diagonal[i] : 0);
            matrix.Reset(diagonal);
            for (int step = 0; step < 220; step++)
            {
                w = Change(matrix, w, Draw(n, pattern, step), Draw(n, pattern, step));
                if (_random.Next(3) == 0)
                    AssertReadsAs(w, matrix);
            }

            for (int index = 0; index < n; index++)
                AssertColumn(w, matrix, index);
        }
    }

    [Theory]
    [InlineData(Pattern.Dense)]
    [InlineData(Pattern.Scattered)]
    public void NeitherThreadsNorInterruptionsChangeABit(Pattern pattern)
    {
        double[][] vectors = Tabulate(260, step => Tabulate(Threaded, i => pattern == Pattern.Dense || (i * 37 % Threaded) < 20 * step ? _random.NextDouble() - 0.5 : 0));
        double[][] alone = Products(Create(Threaded), vectors);
        int looks = 0;

        Assert.Equal(alone, Products(Create(Threaded, () => ++looks % 3 == 0), vectors));
        Assert.InRange(looks, 100, int.MaxValue);
        Assert.Equal(alone, Products(Create(Threaded, threads: 2), vectors));
        Assert.Equal(alone, Products(Create(Threaded, threads: int.MaxValue), vectors));
        Assert.All(alone[^1], entry => Assert.True(double.IsFinite(entry)));
    }

    [Fact]
    public void AnEntryThatUpdatesHaveShrunkKeepsItsDigits()
    {
        const int N = 150;
        using SymmetricMatrix matrix = Create(N);
        double[] column = new double[N];
        matrix.Reset(Tabulate(N, _ => 1.0));
        for (int step = 0; step < 200; step++)
            matrix.Add(Unit(N, 9), Tabulate(N, i => i == 9 ? -Math.ScaleB(1, -step - 2) : 0));
        matrix.ReadColumn(9, column);
        Assert.Equal(Math.ScaleB(1, -200), column[9]);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(150)]
    public void ANonFiniteUpdateShowsAndAResetForgetsIt(int n)
    {
        using SymmetricMatrix matrix = Create(n);
        double[] ones = Tabulate(n, _ => 1.0), result = new double[n];
        matrix.Reset(ones);
        matrix.Add(Tabulate(n, i => i % 3 == 1 ? 1.0 : 0), Unit(n, 4));
        matrix.Add(Tabulate(n, i => i % 3 == 1 ? double.PositiveInfinity : 0), Tabulate(n, i => i == 5 ? double.NaN : 0));
        matrix.Multiply(ones, result);
        Assert.False(double.IsFinite(result[5]) || double.IsFinite(result[7]));

        matrix.Reset(ones);
        matrix.Multiply(ones, result);
        Assert.Equal(ones, result);
    }

    [Theory]
    [InlineData(20, 1)]
    [InlineData(150, 1)]
    [InlineData(Threaded, 2)]
    public void AllocatesNothing(int n, int threads)
    {
        using SymmetricMatrix matrix = Create(n, threads: threads);
        double[] dense = _random.Reals(n), sparse = Unit(n, 3), result = new double[n];
        Operand rows = Operand.Of(_random.Reals(5, n), n, 0), results = new(5, n, 0);
        AssertAllocatesNothing(() =>
        {
            matrix.Reset(dense);
            for (int step = 0; step < n / 3; step++)
                matrix.Add(sparse, dense);
            matrix.Multiply(dense, result);
            matrix.Multiply(sparse, result);
            matrix.Multiply(rows.Matrix, results.Matrix);
            matrix.ReadColumn(1, result);
            matrix.Isolate(1, 0);
            matrix.ScaleAndShift(2, dense);
        });
    }

    [Theory]
    [InlineData(20)]
    [InlineData(150)]
    public void RefusesWrongLengthsAndIndices(int n)
    {
        using SymmetricMatrix matrix = Create(n);
        double[] right = new double[n], wrong = new double[n - 1];
        matrix.Reset(right);
        Assert.Throws<ArgumentException>(() => matrix.Reset(wrong));
        Assert.Throws<ArgumentException>(() => matrix.Add(right, wrong));
        Assert.Throws<ArgumentException>(() => matrix.Multiply(right, wrong));
        Assert.Throws<ArgumentException>(() => matrix.ScaleAndShift(1, wrong));
        Assert.Throws<ArgumentException>(() => matrix.ReadColumn(0, wrong));
        Assert.ThrowsAny<ArgumentException>(() => matrix.ReadColumn(n, right));
        Assert.ThrowsAny<ArgumentException>(() => matrix.Isolate(-1, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Create(n, threads: 0));
    }

    /// <summary>On memory that is full of NaN, so that reading what was never written shows.</summary>
    private static SymmetricMatrix Create(int n, Func<bool>? isInterrupted = null, int threads = 1)
    {
        Arena counted = new(countOnly: true);
        SymmetricMatrix On(Arena arena) => SymmetricMatrix.Create(arena, n, new ManagedAlgebra(), isInterrupted ?? (() => false), threads);
        On(counted).Dispose();
        Arena arena = new(counted);
        arena.Block(0).Owner.AsSpan().Fill(double.NaN);
        return On(arena);
    }

    private static double[] Unit(int n, int index) => Tabulate(n, i => i == index ? 1.0 : 0);

    private static double[][] Products(SymmetricMatrix matrix, double[][] vectors)
    {
        using (matrix)
        {
            matrix.Reset(vectors[^1]);
            return Tabulate(vectors.Length - 1, step =>
            {
                double[] result = new double[vectors[0].Length];
                Assert.Contains(true, Enumerable.Range(0, 1000).Select(_ => matrix.Add(vectors[step], vectors[step + 1])));
                matrix.Multiply(vectors[^1], result);
                return result;
            });
        }
    }

    private static void AssertColumn(double[][] w, SymmetricMatrix matrix, int index)
    {
        Operand column = new(1, w.Length, index % OffsetCount);
        matrix.ReadColumn(index, column.Vector);
        column.AssertIs(Tabulate(w.Length, i => w[Math.Max(i, index)][Math.Min(i, index)]));
    }

    private double[] Draw(int n, Pattern pattern, int step)
    {
        double[] values = _random.Integers(n);
        return Tabulate(n, i => pattern == Pattern.Dense || (pattern == Pattern.Leading ? i < 2 * step : _random.Next(n) < 2) ? values[i] : -0.0);
    }

    /// <summary>Makes one change to the matrix, and returns what it should then be.</summary>
    private double[][] Change(SymmetricMatrix matrix, double[][] w, double[] s, double[] u)
    {
        int n = w.Length, index = _random.Next(n);
        switch (_random.Next(30))
        {
            case 0 or 1:
                matrix.Isolate(index, s[0]);
                return Triangle(n, (i, j) => i != index && j != index ? w[i][j] : i == j ? s[0] : 0);
            case 2:
                matrix.ScaleAndShift(-2, s);
                return Triangle(n, (i, j) => -2 * w[i][j] + (i == j ? s[i] : 0));
            default:
                return matrix.Add(s, u) ? Update(w, [s], [u]) : w;
        }
    }

    private void AssertReadsAs(double[][] w, SymmetricMatrix matrix)
    {
        int n = w.Length, offset = _random.Next(OffsetCount);
        double[][] rows = Tabulate(1 + _random.Next(6), _ => Draw(n, (Pattern)_random.Next(3), _random.Next(4)));
        Operand results = new(rows.Length, n, offset);
        if (_random.Next(2) == 0)
            AssertColumn(w, matrix, _random.Next(n));
        if (rows.Length == 1)
            matrix.Multiply(rows[0], results.Vector);
        else
            matrix.Multiply(Operand.Of(rows, n, offset).Matrix, results.Matrix);
        results.AssertIs(Tabulate(rows.Length, k => Multiply(w, rows[k])));
    }
}
