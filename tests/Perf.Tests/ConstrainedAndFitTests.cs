using System.Globalization;
using GradientSampling.Problems;

namespace GradientSampling.Perf.Tests;

public class ConstrainedAndFitTests
{
    [Fact]
    public void ConstrainedSetRunsBesideThePenaltyLoop()
    {
        var records = Invocation.Succeeding("suite --set constrained --csv --problem MAD1 HS71 ConflictingRows").Records;

        Assert.Equal(["default", "penalty loop"], records.Select(record => record["solver"]).Distinct());
        Assert.Equal(6, records.Length);
        Assert.All(records.Where(record => record["feasible"] == "True"), record =>
        {
            Assert.Equal(("True", "True", "False"), (record["solved"], record["success"], record["false_success"]));
            Assert.InRange(Number(record["evaluations_to_solve"]), 1, Number(record["evaluations"]));
            Assert.Equal(record["solver"] == "default" ? "True" : "", record["certificate_holds"]);
        });
        Assert.All(records.Where(record => record["feasible"] == "False"), record => Assert.Equal(("Infeasible", "False"), (record["status"], record["success"])));
    }

    [Theory]
    [InlineData("--problem Minimax_12 L1_8", "Minimax_12", "L1_8")]
    [InlineData("--size 5", "Minimax_5", "RawMinimax_5")]
    public void FitsAreSolvedColdAndThenWarm(string options, string first, string second)
    {
        var records = Invocation.Succeeding($"suite --set fits --quick --csv {options}").Records;

        Assert.Equal([(first, "0"), (first, "1"), (second, "0"), (second, "1")], records.Select(record => (record["problem"], record["step"])));
        Assert.All(records, record => Assert.Equal(("True", "True"), (record["solved"], record["certificate_holds"])));
    }

    [Theory]
    [InlineData("HS71", "0 linear and 2 nonlinear rows")]
    [InlineData("ConflictingRows", "no point is feasible")]
    [InlineData("Minimax_12", "(solved;")]
    [InlineData("MinimaxFit -n 7", "Minimax_7, n = 7")]
    public void SolveReachesTheProblem(string problem, string expected) => Assert.Contains(expected, Invocation.Succeeding($"solve --problem {problem}").Output);

    [Fact]
    public void TraceCountsAPointOnce()
    {
        ConstrainedProblem problem = Named("HS6");
        ConstrainedTrace trace = new(problem);
        trace.Evaluate([1, 0], new double[2]);
        trace.EvaluateRows([1, 0], new double[1], []);
        Assert.Equal((1, null), (trace.Calls, trace.CallsToSolve));

        trace.EvaluateRows([1, 1], new double[1], []);
        trace.Evaluate([0, 0], new double[2]);
        Assert.Equal((3, 2), (trace.Calls, trace.CallsToSolve));
    }

    [Fact]
    public void CertificateFailsUnderOtherRows()
    {
        ConstrainedProblem problem = Named("MAD1");
        using Solver solver = problem.CreateSolver(SolverOptions.Default);
        double[] x = problem.Start();
        SolveResult result = solver.Minimize(problem, x, TestContext.Current.CancellationToken);
        Assert.True(CertificateCheck.Holds(problem, solver, x, result));

        problem.Linear.Lower[0] -= 0.1;
        Assert.False(CertificateCheck.Holds(problem, solver, x, result));
        problem.Linear.Lower[0] += 0.2;
        Assert.False(CertificateCheck.Holds(problem, solver, x, result));
    }

    [Fact]
    public void RadiusMayBeWideOnlyUnderNoise()
    {
        Problem problem = ScalableProblems.Create("Test29_2", 4);
        using Solver solver = new(4, new() { Noise = 1e-6 });
        double[] x = problem.Start();
        SolveResult result = solver.Minimize(problem, x, TestContext.Current.CancellationToken);
        Assert.InRange(result.Radius, 1e-5, 1);
        Assert.True(CertificateCheck.Holds(problem, solver, x, result));

        solver.Options = SolverOptions.Default;
        Assert.False(CertificateCheck.Holds(problem, solver, x, result));
    }

    private static ConstrainedProblem Named(string name) => ConstrainedProblems.All().Single(problem => problem.Name == name);

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
