using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Formulas;

public class SolveTests
{
    private static readonly Formula Corner = x => Var.Abs(x[0] - 3) + (2 * Var.Abs(x[1] + 1));

    [Fact]
    public void OneCallReturnsThePointAndLeavesTheStart()
    {
        double[] start = [0, 0];

        (double[] point, SolveResult result) = Solver.Solve(Corner, start);

        Assert.Equal((SolveStatus.Stationary, Corner.At(point).Value), (result.Status, result.Value));
        AssertClose([3, -1], point, 1e-5);
        Assert.Equal([0, 0], start);
        AssertClose([0, 0], Solver.Solve(MaxAbs, [1, 2]).Point, 1e-5);
        Assert.Equal(SolveStatus.Cancelled, Solver.Solve(Corner, start, null, new(canceled: true)).Result.Status);
    }

    [Fact]
    public void AnAbsoluteFitIgnoresOutliers()
    {
        Random random = new(1);
        double[][] rows = random.Rows(200, 5);
        double[] truth = random.Vector(5), targets = Tabulate(200, i => rows[i].Zip(truth, (a, b) => a * b).Sum() + (i % 20 == 0 ? 50 : 0));
        DataMatrix matrix = new(rows);

        AssertClose(truth, Solver.Solve(x => Var.Norm1((matrix * x) - targets), new double[5]).Point, 1e-5);
    }

    [Fact]
    public void BoundsAndWarmStartsApply()
    {
        using Solver solver = new(2) { WarmStart = true };
        double[] point = [0, 0];
        solver.SetBounds([-9, 0], [9, 9]);
        foreach (double target in (double[])[3, 3.1, 20])
        {
            solver.Minimize(x => Var.Abs(x[0] - target) + Var.Abs(x[1] + 1), point);
            AssertClose([Math.Min(target, 9), 0], point, 1e-5);
        }
    }

    [Fact]
    public void AFormulaMayRunASolveOfItsOwn()
    {
        // The least of |y - a| + y² over y is a - 1/4, at y = 1/2.
        Formula outer = x =>
        {
            Var a = x[0] * x[1];
            double fixedA = a.Value, best = Solver.Solve(y => Var.Abs(y[0] - fixedA) + (y[0] * y[0]), [0]).Point[0];
            return (Var.Abs(best - a) + (best * best)) * x[0];
        };

        (double value, double[] gradient) = outer.At(2, 3);

        AssertClose([11.5, 11.75, 4], [value, .. gradient], 1e-5);
    }

    [Fact]
    public void ThreadsShareAFormulaAndItsData()
    {
        DataMatrix matrix = new(new Random(1).Rows(30, 4));
        Formula formula = x => Var.NormMax((matrix * x) - 1) + Var.Abs(x[0] * x[1]);
        FormulaObjective shared = new(formula);
        double[][] alone = [.. Enumerable.Range(0, 12).Select(i => Solver.Solve(formula, Filled(4, i)).Point)];

        Parallel.For(0, 12, i => Assert.Equal(alone[i], (i % 2 == 0 ? Solver.Solve(formula, Filled(4, i)) : Solver.Solve(shared.Evaluate, Filled(4, i))).Point));
    }

    [Fact]
    public void AGrownTapeAllocatesNothing()
    {
        DataMatrix matrix = new(new Random(1).Rows(30, 4));
        double[] targets = Filled(30, 0), point = new double[4];
        Formula formula = x => Var.MeanOfLargest((matrix * x) - targets, 3) + Var.Huber(x, 1) + Var.Norm1(x) + Var.Max(x[0] * x[1], x[2], Var.Norm2(x));
        using Solver solver = new(4);
        long BytesToSolve(double start)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Array.Fill(point, start);
            solver.Minimize(formula, point);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.True(BytesToSolve(0) + BytesToSolve(1) > 0);
        Assert.Equal(0, BytesToSolve(0) + BytesToSolve(1));
    }

    [Fact]
    public void OneTapeFollowsLoopsThatDifferFromCallToCall()
    {
        FormulaObjective power = new(x =>
        {
            Var product = 1;
            for (int i = 0; i < x[1]; i++)
                product = Var.Sum(new([product * x[0], 0 * x[1]]));
            return product;
        });
        double[] gradient = new double[2];

        Assert.All<int>([3, 500, 0, 7], n =>
        {
            Assert.Equal(Math.Pow(2, n), power.Evaluate([2, n], gradient));
            Assert.Equal([n * Math.Pow(2, n - 1), 0], gradient);
        });
    }

    /// <summary>Each of these compiled before <see cref="Formula"/> existed, and must go on choosing the same overload.</summary>
    [Fact]
    public void NoArgumentOfTheFirstReleaseIsAmbiguous()
    {
        using Solver solver = new(1);

        Assert.Equal(1, solver.Minimize((x, gradient) => 1, [0]).Value);
        Assert.Equal(1, solver.Minimize(delegate { return 1; }, [0]).Value);
        Assert.Equal(1, solver.Minimize(Overloaded, [0]).Value);
        Assert.Equal(2, solver.Minimize(x => Overloaded(x), [0]).Value);
        Assert.Equal(1, solver.MinimizeWithoutGradient(x => 1, [0]).Value);
        Assert.Throws<FormatException>(() => solver.Minimize(delegate { throw new FormatException(); }, [0]));
        Assert.Throws<ArgumentNullException>("objective", () => solver.Minimize(null!, [0]));
        Assert.Throws<ArgumentNullException>("objective", () => solver.Minimize(default!, [0]));
    }

    private static double Overloaded(ReadOnlySpan<double> x, Span<double> gradient) => 1;

    private static Var Overloaded(ReadOnlySpan<Var> x) => 2;
}
