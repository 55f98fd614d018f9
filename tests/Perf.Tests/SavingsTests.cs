using System.Globalization;
using GradientSampling.Problems;

namespace GradientSampling.Perf.Tests;

public sealed class SavingsTests : IDisposable
{
    private const string Small = "savings --quick --problem Minimax_12 L1_8 Hinge_30 Random10";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EachVariantMeetsTheFitsAndTheRandomFamily()
    {
        var records = Invocation.Succeeding("savings --quick --max-evaluations 3 --csv").Records;

        string[] problems = [.. FitProblems.All().Select(problem => problem.Name), "Random5", "Random10", "Random15"];
        Assert.Equal(
            problems.SelectMany(problem => (string[])[$"{problem} default", $"{problem} exact", $"{problem} no-aggregation"]),
            records.Select(record => $"{record["problem"]} {record["variant"]}"));
    }

    [Fact]
    public void TheDefaultVariantIsWhatAUserGets()
    {
        Problem problem = FitProblems.Minimax(12);
        using Solver solver = new(problem.Dimension);
        SolveResult result = solver.Minimize(problem, problem.Start(), TestContext.Current.CancellationToken);

        var record = Invocation.Succeeding("savings --quick --problem Minimax_12 --csv").Records[0];

        Assert.Equal(result.QpIterations, Number(record["qp_iterations"]));
        Assert.Equal(result.Evaluations, Number(record["evaluations"]));
        Assert.Equal(Solver.GetWorkspaceBytes(problem.Dimension), Number(record["workspace_bytes"]));
    }

    [Fact]
    public void EveryVariantSolvesAndOneHasRoomForEveryPlane()
    {
        var records = Invocation.Succeeding($"{Small} --csv").Records;

        Assert.All(records, record => Assert.Equal("True", record["solved"]));
        Assert.All(records, record => Assert.True(Number(record["solver_seconds"]) >= 0));
        Assert.All(records.Where(record => record["variant"] == "no-aggregation"), record => Assert.True(Number(record["planes"]) >= Number(record["evaluations"])));
        Assert.Contains(records.Chunk(3), variants => variants[1]["qp_iterations"] != variants[0]["qp_iterations"]);
        Assert.Contains(records.Chunk(3), variants => Number(variants[2]["workspace_bytes"]) > Number(variants[0]["workspace_bytes"]));
    }

    [Theory]
    [InlineData("exact", 1)]
    [InlineData("no-aggregation", 2)]
    public void TheSummaryIsTheGeometricMeanOfTheRecords(string variant, int place)
    {
        Invocation run = Invocation.Succeeding($"{Small} --markdown --csv \"{_folder.File("runs.csv")}\"");
        var problems = Invocation.ParseCsv(File.ReadAllText(_folder.File("runs.csv"))).Chunk(3).ToArray();
        string[] row = Assert.Single(run.Output.Split('\n'), line => line.StartsWith($"| {variant} |", StringComparison.Ordinal)).Split('|');

        foreach ((string column, int cell) in new[] { ("qp_iterations", 4), ("evaluations", 5), ("workspace_bytes", 7) })
        {
            double product = problems.Aggregate(1.0, (total, variants) => total * Math.Max(1, Number(variants[0][column])) / Math.Max(1, Number(variants[place][column])));
            Assert.Equal(100 * (Math.Pow(product, 1.0 / problems.Length) - 1), Number(row[cell].Trim(' ', '%')), tolerance: 0.5);
        }
    }

    [Fact]
    public void AnUnknownProblemIsRefusedWithTheKnownOnes()
    {
        Invocation run = Invocation.Of("savings --quick --problem Nope");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("Hinge_30", run.Error);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
