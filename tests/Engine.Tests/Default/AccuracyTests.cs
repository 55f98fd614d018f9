namespace GradientSampling.Tests;

[Trait("Category", "Slow")]
public class AccuracyTests
{
    // Their values stop resolving before the gradients cancel within the tolerance, so rounding decides whether they are certified.
    private static readonly string[] MayEndAtPrecision = ["CubicTrend", "ChainedMifflin_2"];

    public static TheoryData<string> Small => [.. SmallProblems.All().Select(problem => problem.Name)];

    public static TheoryData<string> Scalable => [.. ScalableProblems.Names];

    [Theory]
    [MemberData(nameof(Small))]
    public void CertifiesTheSmallProblems(string name) => AssertSolved(SmallProblems.All().Single(problem => problem.Name == name));

    [Theory]
    [MemberData(nameof(Scalable))]
    public void CertifiesTheTwentyProblems(string name) => AssertSolved(ScalableProblems.Create(name, 100));

    [Fact]
    public void CertifiesTheDozenFits() => Assert.All(FitProblems.All(), problem => AssertSolved(problem));

    // A vertex has n + 1 pieces. Each takes a call to find and one to certify.
    [Theory]
    [InlineData(10, false)]
    [InlineData(10, true)]
    [InlineData(50, false)]
    [InlineData(50, true)]
    [InlineData(120, false)]
    [InlineData(120, true)]
    public void CertifiesAMinimaxFitInAFewCallsForEachPiece(int n, bool isRaw) => AssertSolved(FitProblems.Minimax(n, isRaw)).Takes(4 * (n + 1));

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
    public void ALimitedMemorySolveThatIsStuckSaysWhatWouldHelp()
    {
        SolveResult result = Run.Of(ScalableProblems.Create("Test29_19", 3000), new() { History = 4 }).Ends(SolveStatus.NoProgress).Result;
        Assert.Contains("MemoryBudget", result.Description, StringComparison.Ordinal);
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
        Run.Of(problem, new() { MaxEvaluations = 30_000, MemoryBudget = 30_000_000 }).EndsByItself().Solves(problem);
    }

    internal static Run AssertSolved(Problem problem, SolverOptions? options = null)
    {
        // Three nonconvex problems have a best known value at n = 1000 only.
        Run run = Run.Of(problem, options).Succeeds();
        if (!double.IsNaN(problem.BestKnown))
            run.Solves(problem);
        return MayEndAtPrecision.Contains(problem.Name) ? run : run.Certifies();
    }
}
