namespace GradientSampling.Tests.Constraints;

/// <summary>Bad rows are refused when they are set, and the solver goes on with the rows that it had.</summary>
public class BadInputTests
{
    private const double None = double.PositiveInfinity, NaN = double.NaN;
    private static readonly ConstraintFunction Uncalled = (_, _, _) => Assert.Fail("Refused rows were evaluated.");

    [Theory]
    [InlineData(new[] { 0, 0, 2.0 }, new[] { 1, 1, 1.0 }, "lower", "row 2")]
    [InlineData(new[] { 0, NaN, 0 }, new[] { 1, 1, 1.0 }, "lower", "row 1")]
    [InlineData(new[] { 0, 0, 0.0 }, new[] { 1, 1, NaN }, "upper", "row 2")]
    [InlineData(new[] { 0, None, 0 }, new[] { 1, None, 1 }, "lower", "row 1")]
    [InlineData(new[] { -None, 0, 0 }, new[] { -None, 1, 1 }, "upper", "row 0")]
    [InlineData(new[] { 0, 0, 0.0 }, new[] { 1, 1.0 }, "upper", "length 2")]
    public void Limits(double[] lower, double[] upper, string argument, string place)
    {
        AssertRefused(argument, place, solver => solver.SetLinearConstraints(new double[6], lower, upper));
        AssertRefused(argument, place, solver => solver.SetNonlinearConstraints(Uncalled, lower, upper));
        AssertRefused(argument, place, solver => solver.SetNonlinearConstraints((_, _) => Assert.Fail("A refused formula was evaluated."), lower, upper));
    }

    [Theory]
    [InlineData(new[] { 1, 1, NaN, 1 }, "row 1, column 0")]
    [InlineData(new[] { 1, None, 1, 1 }, "row 0, column 1")]
    [InlineData(new[] { 1, 1, 1.0 }, "length 3")]
    public void Matrices(double[] matrix, string place) => AssertRefused("matrix", place, solver => solver.SetLinearConstraints(matrix, [0, 0], [1, 1]));

    [Fact]
    public void NoFunction()
    {
        AssertRefused("constraints", "null", solver => solver.SetNonlinearConstraints(null!, [0], [1]));
        AssertRefused("formula", "null", solver => solver.SetNonlinearConstraints((ConstraintFormula)null!, [0], [1]));
    }

    [Fact]
    public void MoreRowsThanFitInMemory()
    {
        const int Rows = 200_000;
        double[] limits = new double[Rows];
        AssertRefused(null, "row", solver => solver.SetLinearConstraints(new double[2 * Rows], limits, limits));
        AssertRefused(null, "row", solver => solver.SetNonlinearConstraints(Uncalled, limits, limits));
    }

    [Fact]
    public void RowsCannotChangeDuringASolve()
    {
        using Solver solver = new(1);
        Action[] changes = [() => solver.SetLinearConstraints([1], [0], [1]), () => solver.SetNonlinearConstraints(Uncalled, [0], [1]), solver.ClearLinearConstraints];
        Assert.All(changes, change => Assert.Throws<InvalidOperationException>(() => solver.Minimize(
            x =>
            {
                change();
                return x[0];
            },
            [0])));
    }

    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void ThePapersPresetsRefuseRows(string method)
    {
        using Solver solver = new(1, Methods.Named(method));

        Assert.Contains("constraints", Assert.Throws<NotSupportedException>(() => solver.SetLinearConstraints([1], [2], [3])).Message);
        Assert.Contains("constraints", Assert.Throws<NotSupportedException>(() => solver.SetNonlinearConstraints(Uncalled, [2], [3])).Message);

        solver.ClearLinearConstraints();
        solver.ClearNonlinearConstraints();
        Assert.Equal(0, solver.Minimize(x => Var.Abs(x[0]), [1]).Value, 1e-3);
    }

    private static void AssertRefused(string? argument, string place, Action<Solver> set)
    {
        using Solver solver = new(2, new() { MemoryBudget = 1 << 20 });
        solver.SetLinearConstraints([1, 0], [-None], [3]);
        solver.SetNonlinearConstraints((x, c) => c[0] = Var.Norm2(x), [-None], [5]);

        ArgumentException error = Assert.ThrowsAny<ArgumentException>(() => set(solver));

        Assert.Equal(argument ?? error.ParamName, error.ParamName);
        Assert.Contains(place, error.Message);
        Assert.Equal(-7, solver.Minimize(x => -x[0] - x[1], [0, 0]).Value, 1e-5);
    }
}
