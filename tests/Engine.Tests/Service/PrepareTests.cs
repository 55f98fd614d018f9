namespace GradientSampling.Tests;

[Trait("Category", "Slow")]
public class PrepareTests
{
    [Theory]
    [InlineData("Default")]
    [InlineData("Limited")]
    public void LeavesNoTraceInTheNextSolve(string method)
    {
        using Solver solver = new(2, Methods.Named(method)) { WarmStart = true };
        int rehearsals = 0;

        solver.Prepare(() => rehearsals += solver.Minimize(Bowl, [0, 0]).Success ? 1 : 0);

        Assert.True(rehearsals > 0);
        Run.On(solver, Valley, [-1, 3]).Repeats(Run.Of(Valley, [-1, 3], solver.Options));
    }

    [Fact]
    public void CallsNoneOfTheUsersFunctionsUnasked()
    {
        using Solver solver = new(3) { Observer = _ => throw new InvalidOperationException() };
        int calls = 0;
        solver.SetLinearConstraints([1, 1, 1], [1], [1]);
        solver.SetNonlinearConstraints((_, _, _) => calls++, [0], [1]);

        solver.Prepare();

        Assert.Equal(0, calls);
    }
}
