namespace GradientSampling.Tests;

[Trait("Category", "Slow")]
public class AccuracyTests
{
    [Fact]
    public void SolvesAllSmallProblemsAndCertifiesNearlyAll() => AssertSolved(SmallProblems.All(), mostUnsolved: 0, mostUncertified: 2);

    [Fact]
    public void SolvesAndCertifiesMostOfTheTwentyProblems() =>
        AssertSolved([.. ScalableProblems.Names.Select(name => ScalableProblems.Create(name, 100))], mostUnsolved: 1, mostUncertified: 3);

    [Fact]
    public void SolvesTheRandomFamily()
    {
        RandomProblem problem = new(200, 100, 50, seed: 1);
        Run.Of(problem, new() { Target = problem.SolvedValue }).Ends(SolveStatus.TargetReached).Takes(1500);
    }

    [Fact]
    public void LargeProblemsNeedNoOption()
    {
        Problem problem = ScalableProblems.Create("ChainedLQ", 100_000);
        Run.Of(problem, new() { Target = problem.SolvedValue, MaxEvaluations = 600 }).Ends(SolveStatus.TargetReached);
    }

    [Fact]
    public void MemoryGrowsLinearly()
    {
        Assert.InRange(Solver.GetWorkspaceBytes(100_000), 0, 500_000_000);
        Assert.InRange(Solver.GetWorkspaceBytes(1_000_000), 0, 101 * Solver.GetWorkspaceBytes(10_000));
    }

    [Theory]
    [InlineData("ChainedLQ")]
    [InlineData("ChainedCB3_2")]
    [InlineData("ActiveFaces")]
    [InlineData("ChainedCrescent_1")]
    public void LimitedMemorySolvesAndReturnsByItself(string name)
    {
        Problem problem = ScalableProblems.Create(name, 2500);
        Run.Of(problem, new() { MaxEvaluations = 30_000 }).EndsByItself().Solves(problem);
    }

    internal static void AssertSolved(IReadOnlyList<Problem> problems, int mostUnsolved, int mostUncertified, SolverOptions? options = null)
    {
        (Problem Problem, Run Run)[] runs = [.. problems.Select(problem => (problem, Run.Of(problem, options)))];
        AssertFew(runs.Where(pair => pair.Run.Value > pair.Problem.SolvedValue), mostUnsolved, "unsolved");
        AssertFew(runs.Where(pair => pair.Run.Status != SolveStatus.Stationary), mostUncertified, "uncertified");
        AssertFew(runs.Where(pair => pair.Run.Status is not (SolveStatus.Stationary or SolveStatus.NoProgress)), 0, "not ended by themselves");
    }

    private static void AssertFew(IEnumerable<(Problem, Run)> failures, int most, string fault) =>
        Assert.True(failures.Count() <= most, $"More than {most} are {fault}:\n{string.Join('\n', failures)}");
}
