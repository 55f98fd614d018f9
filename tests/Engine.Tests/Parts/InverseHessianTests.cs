using CommunityToolkit.HighPerformance;

namespace GradientSampling.Tests;

public class InverseHessianTests
{
    // At 70 variables the dense form keeps a list of pairs, folds it, and goes on with fused updates.
    [Theory]
    [InlineData(1, "Dense")]
    [InlineData(7, "Dense")]
    [InlineData(70, "Dense")]
    [InlineData(7, "Limited")]
    [InlineData(1, "Factored")]
    [InlineData(19, "Factored")]
    public void EachUpdateMeetsTheSecantEquationAndStaysPositiveDefinite(int n, string form)
    {
        Random random = new(n);
        InverseHessian w = new Rig(n).Identity(form);
        for (int update = 1; update <= 30; update++)
        {
            (double[] s, double[] v) = Rig.Pair(random, n);
            w.Update(s, v);

            Plain.AssertClose(s, Rig.Apply(w, v), 1e-12);
            if (update % 10 == 0)
                Assert.NotNull(Plain.SolveDefinite(Entries(w, n), s, leastPivot: 0));
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(70)]
    public void AllFormsFollowTheTextbookFormula(int n)
    {
        const int Updates = 25;
        Random random = new(n);
        Rig rig = new(n);
        double[] gradient = random.Vector(n);
        double[][] expected = Plain.Matrix(n, (i, j) => i == j ? 1 : 0);
        (InverseHessian W, double[] Image)[] forms =
            [(rig.Identity(), [.. gradient]), (rig.Identity("Limited", Updates), [.. gradient]), (rig.Identity("Factored"), [.. gradient])];
        for (int update = 0; update < Updates; update++)
        {
            (double[] s, double[] v) = Rig.Pair(random, n);
            gradient = Plain.Combine([gradient, v], [1, 1]);
            expected = Plain.Bfgs(expected, s, v);
            foreach ((InverseHessian w, double[] image) in forms)
            {
                w.Update(s, v, gradient, image);
                Plain.AssertClose(Plain.Times(expected, gradient), image, 1e-9);
            }
        }

        Assert.All(forms, form => AssertEntries(expected, form.W));
    }

    [Theory]
    [InlineData(1, "Dense")]
    [InlineData(7, "Dense")]
    [InlineData(70, "Dense")]
    [InlineData(1, "Factored")]
    [InlineData(7, "Factored")]
    [InlineData(37, "Factored")]
    public void StretchesAmongUpdatesFollowThePlainMatrix(int n, string form)
    {
        Random random = new(n);
        InverseHessian w = new Rig(n).Identity(form);
        double[][] expected = Plain.Matrix(n, (i, j) => i == j ? 1 : 0);
        for (int round = 0; round < 25; round++)
        {
            double[] along = random.Vector(n), z = Plain.Times(expected, along);
            double weight = (random.PowerOfTen(-2, 0.7) - 1) / Plain.Dot(along, z);
            Assert.True(w.TryStretch(z, weight));
            expected = Plain.Stretch(expected, z, weight);
            AssertEntries(expected, w);

            (double[] s, double[] v) = Rig.Pair(random, n);
            w.Update(s, v);
            expected = Plain.Bfgs(expected, s, v);
        }
    }

    [Theory]
    [InlineData("Factored", -1)]
    [InlineData("Factored", -2)]
    [InlineData("Factored", double.NaN)]
    [InlineData("Factored", double.PositiveInfinity)]
    [InlineData("Limited", 1)]
    public void ARefusedStretchChangesNothing(string form, double weight)
    {
        InverseHessian w = new Rig(2).Identity(form);

        Assert.False(w.TryStretch([1, 0], weight));

        AssertEntries([[1, 0], [0, 1]], w);
    }

    [Fact]
    public void LimitedMemoryKeepsTheLatestPairs()
    {
        Random random = new(1);
        (double[] S, double[] V)[] pairs = [.. Enumerable.Range(0, 11).Select(_ => Rig.Pair(random, 6))];
        InverseHessian w = new Rig(6).Identity("Limited", 4);

        Array.ForEach(pairs, pair => w.Update(pair.S, pair.V));

        AssertEntries(pairs[^4..].Aggregate(Plain.Matrix(6, (i, j) => i == j ? 1 : 0), (matrix, pair) => Plain.Bfgs(matrix, pair.S, pair.V)), w);
    }

    [Theory]
    [InlineData("Dense")]
    [InlineData("Limited")]
    [InlineData("Factored")]
    public void PairsWithoutCurvatureAreSkipped(string form)
    {
        InverseHessian w = new Rig(2).Identity(form);
        foreach (double along in new[] { 0, -1, double.NaN, double.PositiveInfinity, 1e-320 })
            w.Update([1, 0], [along, 1]);

        AssertEntries([[1, 0], [0, 1]], w);
    }

    [Theory]
    [InlineData(6, "Dense")]
    [InlineData(70, "Dense")]
    [InlineData(6, "Factored")]
    public void HoldingAVariableLeavesTheSchurComplement(int n, string form)
    {
        const int Held = 2;
        Random random = new(n);
        InverseHessian w = new Rig(n).Identity(form);
        double[][] free = Plain.Matrix(n, (i, j) => i == j ? 1 : 0);
        for (int update = 0; update < 5; update++)
        {
            (double[] s, double[] v) = Rig.Pair(random, n);
            w.Update(s, v);
            free = Plain.Bfgs(free, s, v);
        }

        w.Condition(Held);
        double[][] held = Plain.Matrix(n, (i, j) => free[i][j] - (free[i][Held] * free[Held][j] / free[Held][Held]));
        AssertEntries(held, w);

        w.Isolate(Held, 3);
        held[Held][Held] = 3;
        AssertEntries(held, w);
    }

    [Fact]
    public void ADeadlineInsideAFoldLeavesTheMatrixWhole()
    {
        // The list of updates is full after N / 4 of them, a whole number of batches.
        const int N = 192;
        Random random = new(1);
        Rig rig = new(N);
        InverseHessian dense = rig.Identity(), limited = rig.Identity("Limited", N);
        for (int update = 0; update < N / 4; update++)
        {
            (double[] s, double[] v) = Rig.Pair(random, N);
            dense.Update(s, v);
            limited.Update(s, v);
        }

        rig.Restart(new() { TimeProvider = new ManualClock(perLook: TimeSpan.FromSeconds(1)), TimeLimit = TimeSpan.FromSeconds(2) });
        (double[] lastS, double[] lastV) = Rig.Pair(random, N);
        dense.Update(lastS, lastV);

        Assert.Equal(SolveStatus.TimeLimit, rig.Budget.Verdict);
        Plain.AssertClose(Rig.Apply(limited, lastV), Rig.Apply(dense, lastV), 1e-10);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(130)]
    public void ACopyOfAnotherMetricCanBeLoosened(int n)
    {
        Rig rig = new(n);
        InverseHessian other = rig.Learned(new(1));
        DenseInverseHessian dense = (DenseInverseHessian)rig.Learned(new(2));
        double[][] entries = Entries(other, n);

        dense.CopyFrom(other);
        dense.Loosen(2, Tabulate(n, _ => 3));

        AssertEntries(Plain.Matrix(n, (i, j) => (2 * entries[i][j]) + (i == j ? 3 : 0)), dense);
    }

    private static double[][] Entries(Metric w, int n)
    {
        double[] identity = Tabulate(n * n, k => k % (n + 1) == 0 ? 1 : 0), images = new double[n * n];
        w.Apply(identity.AsSpan().AsSpan2D(n, n), images.AsSpan().AsSpan2D(n, n));
        return [.. images.Chunk(n)];
    }

    private static void AssertEntries(double[][] expected, Metric w) =>
        Assert.All(expected.Zip(Entries(w, expected.Length)), rows => Plain.AssertClose(rows.First, rows.Second, 1e-10));
}
