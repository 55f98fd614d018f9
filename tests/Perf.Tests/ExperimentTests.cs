using System.Globalization;

namespace GradientSampling.Perf.Tests;

public sealed class ExperimentTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("standard", "", 20, "default paper-limited Math.NET")]
    [InlineData("standard", "--problem maxq MxHilb --preset paper-exact --no-mathnet", 2, "paper-exact")]
    [InlineData("bounded", "", 10, "default Math.NET")]
    [InlineData("small", "--problem KinkedValley Lasso", 2, "default Math.NET")]
    [InlineData("small-bounded", "--problem Corner MixedBoundsL1", 2, "default Math.NET")]
    [InlineData("standard", "--problem MaxQ -n 2 --no-gradient", 1, "default paper-limited")]
    public void SuiteRunsEachSolverOnEachProblem(string set, string options, int problems, string solvers)
    {
        var records = Invocation.Succeeding($"suite --quick --csv --set {set} {options} --plots \"{_folder.Path}\"").Records;

        Assert.Equal(Enumerable.Repeat(solvers.Split(' '), problems).SelectMany(names => names), records.Select(record => record["solver"]));
        Assert.All(records, record => Assert.InRange(Number(record["evaluations"]), 2, 2000));
        Assert.DoesNotContain(records, record => record["certificate_holds"] == "False");
        Assert.Contains(records, record => record["solved"] == "True");
        Assert.Equal(2, Directory.GetFiles(_folder.Path, $"{set}-*.png").Count(file => File.ReadAllBytes(file).AsSpan(1).StartsWith("PNG"u8)));
    }

    [Fact]
    public void LargeSetReportsEachProblemAtSizesWhereMemoryGrowsAtMostLinearly()
    {
        var problems = Invocation.Succeeding("suite --set large --quick --csv --max-evaluations 50").Records.GroupBy(record => record["Problem"]).ToArray();
        Assert.Equal(7, problems.Length);
        Assert.All(problems, sizes =>
        {
            Assert.Equal(["10000", "20000"], sizes.Select(record => record["n"]));
            Assert.InRange(Number(sizes.Last()["Workspace MB"]) / Number(sizes.First()["Workspace MB"]), 1, 2);
        });
    }

    [Fact]
    public void LargeSetsWorkspacePerVariableNeverRises()
    {
        long[] bytes = [.. ProblemSet.Large.Sizes.Select(n => Solver.GetWorkspaceBytes(n) / n)];
        Assert.Equal(bytes.OrderDescending(), bytes);
    }

    [Fact]
    public void PaperTableAveragesItsRecords()
    {
        Invocation run = Invocation.Succeeding($"paper --quick --markdown --csv \"{_folder.File("runs.csv")}\"");
        var records = Invocation.ParseCsv(File.ReadAllText(_folder.File("runs.csv")));
        Assert.Equal(15 * 3 * 3, records.Length);

        var group = records.Where(record => (record["setting"], record["active"], record["variant"]) == ("authors", records[^1]["active"], "Inexact"));
        string row = Assert.Single(run.Output.Split('\n'), line => line.StartsWith($"| authors | {records[^1]["active"]} | Inexact | 5 |", StringComparison.Ordinal));
        Assert.Equal(group.Average(record => Number(record["qp_iterations"])), Number(row.Split('|')[^3]), tolerance: 0.5);
    }

    [Fact]
    public void PaperRepeatsOnlyWhatSamplesAndGivesTheSameOnAnyNumberOfJobs()
    {
        const string Command = "paper -n 100 --problems 1 --runs 2 --max-evaluations 3000 --setting table1 eager-lax-cold --csv";
        var records = Invocation.Succeeding($"{Command} --jobs 3").Records;
        static string Untimed(Dictionary<string, string> record) => string.Join(',', record.Where(field => !field.Key.EndsWith("seconds", StringComparison.Ordinal)));

        Assert.Equal(Invocation.Succeeding($"{Command} --jobs 1").Records.Select(Untimed), records.Select(Untimed));
        Assert.Equal(["table1 1", "eager-lax-cold 1", "eager-lax-cold 2"], records.Select(record => $"{record["setting"]} {record["seed"]}").Distinct());
        Assert.All(records, record => Assert.InRange(Number(record["solver_seconds"]), 0, Number(record["seconds"])));
        Assert.All(records.Where(record => record["setting"] == "table1"), record => Assert.Equal(("0", "0"), (record["sample_rounds"], record["pivots"])));
    }

    [Fact]
    public void AnInterruptedPaperExperimentReportsNoPartOfAComparison()
    {
        Invocation run = Invocation.Interrupted("paper --quick --csv");
        Assert.Equal(130, run.ExitCode);
        Assert.Empty(run.Records);
    }

    [Fact]
    public void IntervalsAreStudents()
    {
        // The mean is 3 and the standard deviation the root of 2.5. Tables give t = 2.776 for four degrees of freedom.
        Estimate mean = Estimate.OfRatio([(1, 1), (2, 1), (3, 1), (4, 1), (5, 1)]);
        Assert.Equal(2.776 * Math.Sqrt(2.5 / 5), mean.Margin, tolerance: 1e-3);
        Assert.Equal("3.00 ± 1.96", mean.ToString("F2", CultureInfo.InvariantCulture));

        Assert.Equal("-50% ± 0%", Estimate.OfRatio([(-1, 2), (-4, 8)]).ToString(Table.Change, CultureInfo.InvariantCulture));
        Assert.Equal("+25%", Estimate.OfRatio([(1, 4)]).ToString(Table.Change, CultureInfo.InvariantCulture));
        Assert.Equal("-", Estimate.OfRatio([(0, 0), (0, 0)]).ToString(Table.Change, CultureInfo.InvariantCulture));
    }

    [Fact]
    public void LatencyMeasuresEveryPart()
    {
        var records = Invocation.Succeeding("latency --quick --csv").Records;
        Assert.Equal(["percentiles", "warm-start", "mathnet", "deadline", "throughput", "first-call"], records.Select(record => record["part"]).Distinct());

        var medians = records.Where(record => record["figure"] is "Median µs" or "Median ms" or "Prepared, median ms" or "2 threads" or "With curvature")
            .Where(record => (record["case"], record["figure"]) != ("Prepare", "Median ms")).ToArray();
        Assert.NotEmpty(medians);
        Assert.All(medians, record => Assert.True(Number(record["value"]) >= 0));

        IEnumerable<string> Cases(string figure) => records.Where(record => record["figure"] == figure).Select(record => record["case"]);
        Assert.Superset(new HashSet<string> { "Test29_6", "RowsMinimax_400" }, Cases("99% µs beyond one evaluation").ToHashSet());
        Assert.Superset(new HashSet<string> { "Prepare", "Solve 1", "Steady" }, Cases("Prepared, median ms").ToHashSet());
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
