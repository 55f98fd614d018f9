namespace GradientSampling.Tests;

public class SubproblemTests
{
    [Fact]
    public void AgreesWithBruteForceOnSmallCases() => Seeds.ForAll(100, random =>
    {
        int n = random.Next(1, 5);
        Rig rig = new(n);
        Metric w = rig.Learned(random);
        double[][] columns = AwkwardColumns(random, random.Next(1, 8), n);
        Subproblem subproblem = rig.Subproblem(w, columns);

        subproblem.Solve(startColumn: random.Next(columns.Length));

        Assert.Equal(LeastOverAllSupports(w, columns), subproblem.SquaredNorm, 1e-8);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(1e-12)]
    [InlineData(1e12)]
    public void MeetsItsOptimalityConditions(double scale) => Seeds.ForAll(25, random =>
    {
        int n = random.Next(2, 40);
        Rig rig = new(n);
        Metric w = rig.Learned(random);
        double[][] columns = [.. AwkwardColumns(random, random.Next(2, 4 * n), n).Select(column => Plain.Combine([column], [scale]))];
        Subproblem subproblem = rig.Subproblem(w, columns);

        subproblem.Solve(startColumn: 0);

        AssertOptimal(subproblem, w, columns, scale);
    });

    [Fact]
    public void StaysOptimalAsColumnsAndMetricChange() => Seeds.ForAll(20, random =>
    {
        const int N = 6, Rounds = 20;
        Rig rig = new(N);
        Metric w = rig.Identity();
        List<double[]> columns = [.. AwkwardColumns(random, 8, N)];
        Subproblem subproblem = rig.Subproblem(w, [.. columns], spare: Rounds);
        foreach (double[] column in AwkwardColumns(random, Rounds, N))
        {
            columns.Add(column);
            subproblem.Add(column);
            while (columns.Count > 1 && random.Chance(0.5))
            {
                int leaving = random.Next(columns.Count);
                subproblem.Remove(leaving);
                columns[leaving] = columns[^1];
                columns.RemoveAt(columns.Count - 1);
            }

            if (random.Chance(0.3))
                subproblem.Use(w = rig.Learned(random));
            subproblem.Solve(startColumn: 0);
            AssertOptimal(subproblem, w, [.. columns], 1);
        }
    });

    [Fact]
    public void CancelsToRoundingUnderAnIllConditionedMetric() => Seeds.ForAll(20, random =>
    {
        // BFGS leaves W nearly singular across the kinks. Each column comes with its opposite, so zero is inside their hull.
        const int N = 10;
        Rig rig = new(N);
        InverseHessian w = rig.Identity();
        w.Reset(1e-8);
        Assert.True(w.TryStretch(random.Vector(N), 1));
        Subproblem subproblem = rig.Subproblem(w, [.. random.Rows(3 * N, N).SelectMany(column => new[] { column, Plain.Combine([column], [-random.Between(0.5, 2)]) })]);

        subproblem.Solve(startColumn: 0);

        Plain.AssertClose(new double[N], subproblem.Combination, 1e-11);
    });

    [Fact]
    public void CopiesOfTwoColumnsDoNotMakeItCycle()
    {
        Rig rig = new(2);
        Subproblem subproblem = rig.Subproblem(rig.Identity(), [.. Enumerable.Repeat<double[]>([1, 0], 10), .. Enumerable.Repeat<double[]>([0, 1], 10)]);

        subproblem.Solve(startColumn: 0);

        Plain.AssertClose([0.5, 0.5], subproblem.Combination, 1e-15);
        Assert.Equal(0.7071067811865476, Math.Sqrt(subproblem.SquaredNorm), 1e-15);
        Assert.InRange(rig.Budget.QpIterations, 1, 3);
    }

    [Fact]
    public void StopsAtADeadlineWithFeasibleWeights()
    {
        Rig rig = new(50, new() { TimeProvider = new ManualClock(perLook: TimeSpan.FromSeconds(1)), TimeLimit = TimeSpan.FromSeconds(5) });
        Subproblem subproblem = rig.Subproblem(rig.Identity(), Plain.Matrix(50, (i, j) => i == j ? 1 : 0));

        subproblem.Solve(startColumn: 0);

        Assert.Equal(SolveStatus.TimeLimit, rig.Budget.Verdict);
        Assert.InRange(rig.Budget.QpIterations, 1, 25);
        AssertConvex(subproblem.Weights.ToArray());
    }

    internal static void AssertConvex(double[] weights)
    {
        Assert.All(weights, weight => Assert.True(weight >= 0));
        Assert.Equal(1, weights.Sum(), 1e-12);
    }

    /// <summary>Random columns, and among them copies, near copies, multiples, affine combinations and sparse ones.</summary>
    internal static double[][] AwkwardColumns(Random random, int count, int n)
    {
        double offset = random.Between(0, 0.6);
        List<double[]> columns = [];
        while (columns.Count < count)
        {
            double[] fresh = Tabulate(n, _ => offset + random.Between(-1, 1));
            double[] a = columns.Count > 0 ? columns[random.Next(columns.Count)] : fresh, b = columns.Count > 0 ? columns[^1] : fresh;
            double t = random.Between(-0.5, 1.5);
            int axis = random.Next(n);
            columns.Add(random.Next(8) switch
            {
                0 => a,
                1 => Plain.Combine([a, fresh], [1, random.PowerOfTen(-15, -6)]),
                2 => Plain.Combine([a], [t]),
                3 => Plain.Combine([a, b], [t, 1 - t]),
                4 => Tabulate(n, i => i == axis ? t : 0),
                _ => fresh,
            });
        }

        return [.. columns];
    }

    private static void AssertOptimal(Subproblem subproblem, Metric w, double[][] columns, double scale)
    {
        double[] weights = subproblem.Weights.ToArray(), combination = Plain.Combine(columns, weights), image = Rig.Apply(w, combination);
        double level = Plain.Dot(combination, image), slack = 1e-8 * scale * scale;

        AssertConvex(weights);
        Plain.AssertClose(combination, subproblem.Combination, 1e-11 * scale);
        Plain.AssertClose(image, subproblem.Image, 1e-10 * scale);
        for (int k = 0; k < columns.Length; k++)
            Assert.InRange(Plain.Dot(columns[k], image) - level, -slack, weights[k] > 1e-6 ? slack : double.PositiveInfinity);
    }

    /// <summary>The least squared norm among the supports whose affine minimizer has no negative weight.</summary>
    private static double LeastOverAllSupports(Metric w, double[][] columns)
    {
        double least = double.PositiveInfinity;
        double[][] gram = Plain.Matrix(columns.Length, (i, j) => Plain.Dot(columns[i], Rig.Apply(w, columns[j])));
        for (int mask = 1; mask < 1 << columns.Length; mask++)
        {
            int[] support = [.. Enumerable.Range(0, columns.Length).Where(k => (mask >> k) % 2 == 1)];
            double[][] shifted = Plain.Matrix(support.Length, (i, j) => gram[support[i]][support[j]] + 1);
            if (Plain.SolveDefinite(shifted, Filled(support.Length, 1), leastPivot: 1e-11) is { } y && y.Min() >= 0)
                least = Math.Min(least, (Plain.Dot(y, Plain.Times(shifted, y)) / y.Sum() / y.Sum()) - 1);
        }

        return least;
    }
}
