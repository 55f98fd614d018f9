namespace GradientSampling.Tests;

/// <summary>Every run here is also audited for returning the least value seen, with its own point.</summary>
public class LimitTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void AnEvaluationLimitKeepsTheBestPoint(string method)
    {
        SolverOptions options = Methods.Named(method);
        Run.Of(Valley, [-1, 3], options with { MaxEvaluations = 1 }).IsAt([-1, 3], 0).Reaches(19, 0);
        for (int limit = 1; limit <= 10; limit++)
            Run.Of(Valley, [-1, 3], options with { MaxEvaluations = limit }).Ends(SolveStatus.EvaluationLimit).Takes(limit);

        // From a tied start the limit falls inside rounds of sampling.
        for (int limit = 11; limit <= 120; limit += 7)
            Run.Of(MaxAbs, Filled(130, 1), options with { MaxEvaluations = limit }).Ends(SolveStatus.EvaluationLimit).Takes(limit);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void AnIterationLimitKeepsValueAndPointTogether(string method)
    {
        for (int limit = 1; limit <= 3; limit++)
            Assert.InRange(Run.Of(Valley, [-1, 3], Methods.Named(method) with { MaxIterations = limit }).Ends(SolveStatus.IterationLimit).Value, 0, 19);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void ZeroDoesNotMeanUnlimited(string method)
    {
        Run.Of(Bowl, [0, 0], Methods.Named(method) with { MaxIterations = 0 }).Ends(SolveStatus.IterationLimit).Takes(1).IsAt([0, 0], 0).Reaches(5, 0);
        Run.Of(Bowl, [0, 0], Methods.Named(method) with { TimeLimit = TimeSpan.Zero }).Ends(SolveStatus.TimeLimit).Takes(1).Reaches(5, 0);
    }

    [Fact]
    public void TheLargestLimitsDoNotOverflow() =>
        Run.Of(Bowl, [0, 0], new() { MaxIterations = long.MaxValue, MaxEvaluations = long.MaxValue, TimeLimit = TimeSpan.MaxValue }).Repeats(Run.Of(Bowl, [0, 0]));

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void ATargetEndsTheSolve(string method)
    {
        SolverOptions options = Methods.Named(method);
        Assert.InRange(Run.Of(Bowl, [0, 0], options with { Target = 1 }).Ends(SolveStatus.TargetReached).Value, 0, 1);
        Run.Of(Bowl, [0, 0], options with { Target = 5 }).Ends(SolveStatus.TargetReached).Takes(1).Reaches(5, 0);
        Run.Of(Bowl, [0, 0], options with { Target = 5, MaxEvaluations = 1, MaxIterations = 0 }).Ends(SolveStatus.TargetReached);
        Run.Of(Bowl, [0, 0], options with { Target = -1 }).Certifies();
    }
}
