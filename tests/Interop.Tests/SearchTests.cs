namespace GradientSampling.Interop.Tests;

public sealed class SearchTests : HostTest
{
    [Fact]
    public void WithoutMklARunLooksOrdinaryAndOnlyADemandFails()
    {
        SkipIfTheSystemHasMkl();
        string[] outcomes = Run(Automatic, "reason", Demand);
        AssertOrdinary(outcomes[0]);
        Assert.Equal(Mkl.NotAskedFor, outcomes[1]);
        Assert.Matches($"^refused: .*{PathVariable}", outcomes[2]);
    }

    [Fact]
    public void OurVariableIsQuotedIfItNamesNoMkl()
    {
        Variables[PathVariable] = Path.Join(Folder, "absent");
        AssertFallsBack($"{PathVariable} is {Variables[PathVariable]}, which holds no {Dispatcher}");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheFolderThatTheUserPointsToIsTaken(bool isRelative)
    {
        const string Name = "with space é";
        string folder = Install(Name);
        Variables[PathVariable] = isRelative ? Name : folder;
        Assert.All(Run(Automatic, Demand), AssertSolvedOnMkl);
    }

    [Theory]
    [InlineData("MKLROOT", "lib")]
    [InlineData("MKLROOT", "lib/intel64")]
    [InlineData("LD_LIBRARY_PATH", "")]
    public void AnMklThatIsMerelyInstalledIsLoadedOnlyOnDemand(string variable, string subfolder)
    {
        Install(subfolder);
        Variables[variable] = Folder;
        string[] outcomes = Run(Automatic, "libraries", Demand, Automatic);
        AssertOrdinary(outcomes[0]);
        Assert.DoesNotContain("libmkl", outcomes[1]);
        AssertSolvedOnMkl(outcomes[2]);
        AssertOrdinary(outcomes[3]);
    }

    [Theory]
    [InlineData(".")]
    [InlineData("/absent:")]
    public void NothingIsLoadedFromTheCurrentFolder(string searchPath)
    {
        SkipIfTheSystemHasMkl();
        Install();
        Variables["LD_LIBRARY_PATH"] = searchPath;
        string[] outcomes = Run(Automatic, Demand, "libraries");
        AssertOrdinary(outcomes[0]);
        Assert.StartsWith("refused: ", outcomes[1]);
        Assert.DoesNotContain("libmkl", outcomes[2]);
    }

    [Fact]
    public void ADamagedFileOnTheSearchPathDoesNotHideALaterOne()
    {
        string whole = Install("whole");
        File.WriteAllBytes(Path.Join(Folder, Dispatcher), File.ReadAllBytes(Path.Join(whole, Dispatcher))[..100_000]);
        Variables["LD_LIBRARY_PATH"] = $"{Folder}:{whole}";
        AssertSolvedOnMkl(Run(Automatic, Demand)[1]);
    }

    [Theory]
    [InlineData(PathVariable, ".1")]
    [InlineData(PathVariable, ".2")]
    [InlineData("LD_LIBRARY_PATH", ".3")]
    public void EachReleasedNameIsTried(string variable, string suffix)
    {
        Variables[variable] = Install();
        File.Move(Path.Join(Folder, Dispatcher), Path.Join(Folder, Dispatcher + suffix));
        AssertSolvedOnMkl(Run(Demand)[0]);
    }

    [Fact]
    public void OurVariableComesBeforeMklRootAndThatBeforeTheSystem()
    {
        Variables[PathVariable] = Install("first", "libmkl_def.so");
        Variables["MKLROOT"] = Install("second", "libmkl_def.so");
        Variables["LD_LIBRARY_PATH"] = Install("third", "libmkl_def.so");
        AssertFallsBack("libmkl_def.so");
        Assert.Matches("first.*second.*third", Run(Demand)[0]);
    }

    [Fact]
    public void OnlyADemandLooksPastAnIncompleteMkl()
    {
        Variables[PathVariable] = Install("first", "libmkl_core.so");
        Variables["MKLROOT"] = Install("second");
        string[] outcomes = Run(Automatic, Demand);
        Assert.Matches("^TargetReached on Managed.*libmkl_core.so", outcomes[0]);
        AssertSolvedOnMkl(outcomes[1]);
    }

    [Fact]
    public void TheManagedBackEndLoadsNoMkl()
    {
        Variables[PathVariable] = Install();
        string[] outcomes = Run("solve=Managed", "libraries", Automatic, "libraries");
        Assert.StartsWith("TargetReached on Managed", outcomes[0]);
        Assert.DoesNotContain("libmkl", outcomes[1]);
        Assert.Contains("libmkl_sequential.so", outcomes[3]);
    }
}
