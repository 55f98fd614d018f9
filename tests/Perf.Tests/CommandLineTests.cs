namespace GradientSampling.Perf.Tests;

public class CommandLineTests
{
    [Theory]
    [InlineData("solve", "--json")]
    [InlineData("suite", "--set")]
    [InlineData("paper", "--runs")]
    [InlineData("latency", "--part")]
    public void HelpNamesTheOptions(string verb, string option) => Assert.Contains(option, Invocation.Succeeding($"{verb} --help").Output);

    [Theory]
    [InlineData("solve --problem Nope", "'Nope'", "Test29_24")]
    [InlineData("solve --problem Lasso --bounded", "'Lasso'", "ChainedCrescent_2")]
    [InlineData("solve --preset fast", "'fast'", "paper-aggregated")]
    [InlineData("solve --backend gpu", "'gpu'", "managed")]
    [InlineData("solve --size 0", "--size", "from 1")]
    [InlineData("solve --size ten", "--size", "'ten'")]
    [InlineData("solve --size 20000", "20000", "10000")]
    [InlineData("solve --size 10 --active 6", "active is 6", "1 to 5")]
    [InlineData("solve --problem Lasso --size 7", "--size", "50")]
    [InlineData("solve --problem MaxQ --pieces 7", "--pieces", "MaxQ")]
    [InlineData("solve --problem Test29_17 --size 7", "Test29_17", "multiple of 5")]
    [InlineData("solve --time-limit NaN", "--time-limit", "seconds")]
    [InlineData("solve --time-limit 1e300", "--time-limit", "seconds")]
    [InlineData("solve --tolerance -1", "--tolerance", "at least 0")]
    [InlineData("solve --seed -1", "--seed", "from 0")]
    [InlineData("solve --problem Corner --preset paper-exact", "bounds", "paper")]
    [InlineData("suite --set huge", "'huge'", "small-bounded")]
    [InlineData("suite --set small --size 5", "--size", "their own")]
    [InlineData("suite --set large --quick --no-gradient", "--no-gradient", "large")]
    [InlineData("suite --problem Lasso", "'Lasso'", "MaxQ")]
    [InlineData("paper --setting mine", "'mine'", "authors")]
    [InlineData("paper --runs 0", "--runs", "from 1")]
    [InlineData("paper --csv --markdown", "--csv", "--markdown")]
    [InlineData("paper --csv same --markdown same", "--csv", "same file")]
    [InlineData("paper --csv no/such/folder/runs.csv", "runs.csv", "folder")]
    [InlineData("latency --part all", "'all'", "deadline")]
    public void BadInputIsRefusedWithItsCause(string commandLine, string cause, string remedy)
    {
        Invocation run = Invocation.Of(commandLine);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Contains(remedy, run.Error);
        Assert.DoesNotContain("Exception", run.Error);
    }

    [Fact]
    public void InterruptedExperimentKeepsTheOldFile()
    {
        using ScratchFolder folder = new();
        File.WriteAllText(folder.File("old.csv"), "old");
        Assert.Equal(130, Invocation.Interrupted($"latency --csv \"{folder.File("old.csv")}\"").ExitCode);
        Assert.Equal("old", File.ReadAllText(folder.File("old.csv")));
    }
}
