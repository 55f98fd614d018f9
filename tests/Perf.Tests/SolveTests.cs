using System.Text.Json;
using GradientSampling.Problems;

namespace GradientSampling.Perf.Tests;

public class SolveTests
{
    [Fact]
    public void WithoutOptionsSolvesThePapersMainProblem()
    {
        Invocation run = Invocation.Succeeding("solve");
        Assert.Contains("Random250, n = 1000", run.Output);
        Assert.Contains("TargetReached", run.Output);
        Assert.Contains("(solved;", run.Output);
        Assert.Matches("Vector path +Vector", run.Output);
        Assert.Matches(@"Back end +\w+\s*$", run.Output);
        Assert.Matches(@"(?m)^ +2 +\d+ ", run.Error);
    }

    [Fact]
    public void JsonHasTheBitsOfTheSameSolveThroughTheApi()
    {
        Problem problem = ScalableProblems.Create("Test29_6", 30);
        using Solver solver = new(30, SolverOptions.PaperInexact with { Seed = 7, History = 5, MaxEvaluations = 900 });
        SolveResult expected = solver.Minimize(problem, problem.Start(), TestContext.Current.CancellationToken);

        JsonElement result = Json("--problem test29_6 -n 30 --preset PaperInexact --seed 7 --history 5 --max-evaluations 900");
        Assert.Equal(expected.Status.ToString(), result.GetProperty("status").GetString());
        Assert.Equal(expected.Value, result.GetProperty("value").GetDouble());
        Assert.Equal(expected.Evaluations, result.GetProperty("evaluations").GetInt64());
        Assert.Equal(expected.QpIterations, result.GetProperty("qpIterations").GetInt64());
    }

    [Theory]
    [InlineData("--max-iterations 0", "IterationLimit")]
    [InlineData("--max-evaluations 3", "EvaluationLimit")]
    [InlineData("--time-limit 0", "TimeLimit")]
    [InlineData("--target 50", "TargetReached")]
    [InlineData("", "Stationary")]
    public void LimitsReachTheSolver(string limit, string status) => Assert.Equal(status, Json($"--problem MaxQ -n 10 {limit}").GetProperty("status").GetString());

    [Fact]
    public void UnknownBestValueIsNull() =>
        Assert.Equal(JsonValueKind.Null, Json("--problem Test29_11 -n 10 --max-iterations 1").GetProperty("solved").ValueKind);

    private static JsonElement Json(string options) => JsonElement.Parse(Invocation.Succeeding($"solve --json {options}").Output);
}
