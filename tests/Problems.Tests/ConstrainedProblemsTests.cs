using MathNet.Numerics.LinearAlgebra;

namespace GradientSampling.Problems.Tests;

public class ConstrainedProblemsTests
{
    private static readonly Dictionary<string, ConstrainedProblem> Problems = ConstrainedProblems.All().ToDictionary(problem => problem.Name);

    public static TheoryData<string> All => [.. Problems.Keys];

    /// <summary>HS13 has no multipliers. Its rows give x[0] ≤ 1, so the value is at least 1.</summary>
    public static TheoryData<string> WithMultipliers => [.. Problems.Keys.Where(name => Problems[name].IsFeasible && name != "HS13")];

    public static TheoryData<string> Infeasible => [.. Problems.Keys.Where(name => !Problems[name].IsFeasible)];

    [Theory]
    [MemberData(nameof(All))]
    public void MinimizerAttainsTheBestKnownValueAndTheStartDoesNot(string name)
    {
        ConstrainedProblem problem = Problems[name];
        Assessment assessment = problem.Judge(problem.Minimizer);

        Assert.True(assessment.IsSolved);
        Assert.Equal(0, assessment.Gap, 1e-8);
        Assert.Equal(problem.LeastViolation, assessment.Violation, 2e-7);
        Assert.False(problem.Judge(problem.Start()).IsSolved);
        Assert.False(problem.Judge([.. problem.Start().Select(_ => double.NaN)]).IsSolved);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void GradientsMatchDifferences(string name)
    {
        const double Step = 1e-7;
        ConstrainedProblem problem = Problems[name];
        var random = new Random(1);

        // The shift grows with the index, which keeps an ordered point in order.
        double[] x = [.. problem.Minimizer!.Select((entry, j) => entry + 0.2 * (j + random.NextDouble()) / problem.Dimension)];
        double[] gradient = problem.GradientAt(x), jacobian = RowsAt(problem.Nonlinear, x).Jacobian;
        for (int j = 0; j < x.Length; j++)
        {
            double[] ahead = [.. x], behind = [.. x];
            (ahead[j], behind[j]) = (x[j] + Step, x[j] - Step);
            AssertSlope(gradient[j], problem.ValueAt(ahead), problem.ValueAt(behind));
            (double[] after, double[] before) = (RowsAt(problem.Nonlinear, ahead).Values, RowsAt(problem.Nonlinear, behind).Values);
            for (int row = 0; row < after.Length; row++)
                AssertSlope(jacobian[row * x.Length + j], after[row], before[row]);
        }

        static void AssertSlope(double slope, double after, double before) =>
            Assert.Equal((after - before) / (2 * Step), slope, 1e-6 * Math.Abs(slope) + 1e-14 * (1 + Math.Abs(after)) / Step);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void EvaluationAllocatesNothing(string name)
    {
        ConstrainedProblem problem = Problems[name];
        double[] x = problem.Minimizer!, gradient = problem.GradientAt(x);
        (double[] values, double[] jacobian) = RowsAt(problem.Nonlinear, x);

        long before = GC.GetAllocatedBytesForCurrentThread();
        problem.Evaluate(x, gradient);
        problem.Nonlinear.Function(x, values, jacobian);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    /// <summary>
    /// Zero is a convex combination of the objective's nearby gradients and the active limits' outward normals, with weight on the former.
    /// Each round probes against what is left, and fits all columns so far by nonnegative least squares.
    /// </summary>
    [Theory]
    [MemberData(nameof(WithMultipliers))]
    public void MinimizerMeetsTheOptimalityConditions(string name)
    {
        ConstrainedProblem problem = Problems[name];
        double[] x = problem.Minimizer!;
        double scale = Math.Max(1, CreateVector.Dense(problem.GradientAt(x)).L2Norm());
        var fit = new NonnegativeFit(CreateVector.Dense(x.Length + 1, j => j == x.Length ? 1.0 : 0));

        for (int round = 0; round < 2000 && fit.Residual.L2Norm() > 1e-6; round++)
        {
            Vector<double> descent = fit.Residual.SubVector(0, x.Length).Normalize(2);
            double[] probe = [.. x.Select((entry, j) => entry + 1e-8 * descent[j])], gradient = problem.GradientAt(probe);
            IEnumerable<double[]> columns = OutwardNormals(problem, probe).Select(normal => (double[])[.. normal, 0]);
            fit.AddBest(columns.Append(double.IsNaN(problem.ValueAt(probe)) ? Column(problem.GradientAt(x)) : Column(gradient)));
        }

        Assert.InRange(fit.Residual.L2Norm(), 0, 1e-6);

        double[] Column(double[] gradient) => [.. gradient.Select(entry => entry / scale), 1];
    }

    /// <summary>The violations are convex, so no point nearby doing better means that none does.</summary>
    [Theory]
    [MemberData(nameof(Infeasible))]
    public void NoNearbyPointBreaksTheRowsLess(string name)
    {
        ConstrainedProblem problem = Problems[name];
        var random = new Random(2);
        for (int trial = 0; trial < 2000; trial++)
        {
            double[] shift = [.. problem.Minimizer!.Select(_ => random.NextDouble() - 0.5)];
            double along = problem.Linear.Violation(problem.Minimizer) == 0 && problem.Linear.Count > 0 ? shift.Average() : 0;
            Assert.True(problem.Judge([.. problem.Minimizer!.Select((entry, j) => entry + shift[j] - along)]).Gap >= -1e-12);
        }
    }

    private static (double[] Values, double[] Jacobian) RowsAt(RowLimits rows, double[] x)
    {
        double[] values = new double[rows.Count], jacobian = new double[rows.Count * x.Length];
        rows.Evaluate(x, values, jacobian);
        return (values, jacobian);
    }

    /// <summary>Unit normals, taken at a probe, of the limits that the minimizer lies on.</summary>
    private static IEnumerable<double[]> OutwardNormals(ConstrainedProblem problem, double[] probe)
    {
        double[] x = problem.Minimizer!;
        for (int j = 0; j < x.Length; j++)
        {
            if (x[j] == problem.LowerAt(j) || x[j] == problem.UpperAt(j))
                yield return [.. x.Select((_, k) => k != j ? 0 : x[j] == problem.LowerAt(j) ? -1.0 : 1)];
        }

        foreach (RowLimits rows in new RowLimits[] { problem.Linear, problem.Nonlinear })
        {
            (double[] values, double[] jacobian) = (RowsAt(rows, x).Values, RowsAt(rows, probe).Jacobian);
            for (int row = 0; row < rows.Count; row++)
            {
                Vector<double> normal = CreateVector.Dense(jacobian[(row * x.Length)..((row + 1) * x.Length)]).Normalize(2);
                if (values[row] > rows.Upper[row] - 1e-6 * rows.Units[row])
                    yield return normal.ToArray();
                if (values[row] < rows.Lower[row] + 1e-6 * rows.Units[row])
                    yield return (-normal).ToArray();
            }
        }
    }
}
