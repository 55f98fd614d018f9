namespace GradientSampling.Interop.Tests;

public sealed class SearchTests : HostTest
{
    [Fact]
    public void WithoutMklTheReasonSaysWhereToPutIt() => AssertFallsBack(PathVariable);

    [Theory]
    [InlineData(PathVariable)]
    [InlineData("MKLROOT")]
    public void AVariableThatNamesNoMklIsQuoted(string variable)
    {
        Variables[variable] = Path.Join(Folder, "absent");
        AssertFallsBack($"{variable} is {Variables[variable]}, which holds no {Dispatcher}");
    }

    [Theory]
    [InlineData(PathVariable, "with space é", "with space é")]
    [InlineData("MKLROOT", "", "lib")]
    [InlineData("MKLROOT", "", "lib/intel64")]
    [InlineData("LD_LIBRARY_PATH", "", "")]
    public void EachPlaceIsSearched(string variable, string named, string subfolder)
    {
        Install(subfolder);
        Variables[variable] = Path.Join(Folder, named);
        Assert.All(Run(Automatic, Demand), AssertSolvedOnMkl);
    }

    [Theory]
    [InlineData(PathVariable, ".1")]
    [InlineData(PathVariable, ".2")]
    [InlineData("LD_LIBRARY_PATH", ".3")]
    public void EachReleasedNameIsTried(string variable, string suffix)
    {
        Variables[variable] = Install();
        File.Move(Path.Join(Folder, Dispatcher), Path.Join(Folder, Dispatcher + suffix));
        AssertSolvedOnMkl(Run(Automatic)[0]);
    }

    [Fact]
    public void OurVariableComesBeforeMklRootAndThatBeforeTheSystem()
    {
        Variables[PathVariable] = Install("first", "libmkl_def.so");
        Variables["MKLROOT"] = Install("second", "libmkl_def.so");
        Variables["LD_LIBRARY_PATH"] = Install("third", "libmkl_def.so");
        AssertFallsBack("libmkl_def.so");
        Assert.Matches("first.*second.*third", Run(Automatic)[0]);
    }

    [Fact]
    public void AnIncompleteMklDoesNotHideALaterOne()
    {
        Variables[PathVariable] = Install("first", "libmkl_core.so");
        Variables["MKLROOT"] = Install("second");
        AssertSolvedOnMkl(Run(Automatic)[0]);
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
