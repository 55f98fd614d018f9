using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Constraints;

public class InfeasibleTests
{
    private const double None = double.PositiveInfinity;

    [Theory]
    [InlineData("ConflictingRows", new[] { -1.0, 1, 0 })]
    [InlineData("DisjointDiscs", new[] { 3.0, 3, 0 })]
    [InlineData("BudgetBeyondNorm", new[] { 0.0, 2, 0 })]
    public void TheLeastViolationComesBackWithTheRowsAtFault(string name, double[] expected)
    {
        using Watched exact = new(name), differenced = new(name, hasJacobian: false);
        foreach (Watched watched in (Watched[])[exact.Solve(), differenced.SolveWithoutGradient()])
        {
            watched.Ends(SolveStatus.Infeasible).Holds(!watched.Result.Success && watched.Solver.Certificate.Count == 0, $"no claim");
            double[] violations = [.. watched.Solver.LinearViolations, .. watched.Solver.NonlinearViolations];
            AssertClose(expected, violations, 1e-4);
            Assert.Equal(expected.Select(excess => excess == 0), violations.Select(excess => excess == 0));
        }
    }

    [Theory]
    [InlineData(1, 1, 3, -1)]
    [InlineData(0, 0, 2, -2)]
    public void ARowThatTheBoundsCannotMeetCallsNothing(double first, double second, double lower, double violation)
    {
        using Solver solver = new(2);
        solver.SetBounds([0, 0], [1, 1]);
        solver.SetLinearConstraints([first, second], [lower], [None]);
        double[] point = [0.5, 7];

        SolveResult result = solver.Minimize((_, _) => throw new InvalidOperationException("No point lies on the row."), point);

        Assert.Equal((SolveStatus.Infeasible, 0, double.NaN), (result.Status, result.Evaluations, result.Value));
        AssertClose([violation, -violation], [solver.LinearViolations[0], result.Violation], 1e-9);
        Assert.All(point, entry => Assert.InRange(entry, 0, 1));
    }

    [Theory]
    [InlineData(1e-3, SolveStatus.Stationary)]
    [InlineData(-1e-3, SolveStatus.Infeasible)]
    public void DiscsThatNearlyTouchAreToldApart(double overlap, SolveStatus status)
    {
        using Solver solver = new(2);
        solver.SetNonlinearConstraints((x, c) => (c[0], c[1]) = (Var.Hypot(x[0] - 1, x[1]), Var.Hypot(x[0] + 1, x[1])), [-None, -None], [1 + overlap, 1 + overlap]);

        Assert.Equal(status, solver.Minimize(x => x[1], [3, 2]).Status);
    }

    [Fact]
    public void RowsWithNoValueAtTheStartEndTheSolve()
    {
        using Solver solver = new(1);
        solver.SetNonlinearConstraints((x, c) => c[0] = Var.Log(x[0]), [0], [None]);

        Assert.Equal(SolveStatus.NonFiniteStart, solver.Minimize(x => x[0], [-1]).Status);
        Assert.Equal(1, solver.Minimize(x => x[0], [50]).Value, 1e-5);
    }
}
