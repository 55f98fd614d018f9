using System.Runtime.InteropServices;

namespace GradientSampling.Interop.Tests;

public sealed class HostSettingsTests : HostTest
{
    private const string AskThreading = "MKL_Set_Threading_Layer=-1", AskInterface = "MKL_Set_Interface_Layer=-1";
    private const string SequentialLayer = "MKL_Set_Threading_Layer=1", GnuLayer = "MKL_Set_Threading_Layer=3";

    private string Load => $"load={Path.Join(Folder, Dispatcher)}";

    [Fact]
    public void AHostsThreadCountsSurviveASolve()
    {
        Assert.SkipUnless(NativeLibrary.TryLoad("libgomp.so.1", out _), "GNU OpenMP is not installed.");
        Install();
        (Variables["LD_PRELOAD"], Variables["MKL_DYNAMIC"]) = ("libgomp.so.1", "false");
        string[] outcomes = Run(Load, GnuLayer, "compute", "MKL_Set_Num_Threads=5", "MKL_Set_Num_Threads_Local=3", Automatic, "MKL_Set_Num_Threads_Local=0", "MKL_Get_Max_Threads=0", AskThreading);
        AssertSolvedOnMkl(outcomes[5]);
        Assert.Equal(["3", "5", "3"], outcomes[6..]);
    }

    [Fact]
    public void AHostsWideIntegersAreKeptAndServed()
    {
        Install("", "libmkl_intel_lp64.so");
        string[] outcomes = Run(Load, SequentialLayer, "MKL_Set_Interface_Layer=1", Automatic, AskInterface);
        AssertSolvedOnMkl(outcomes[3]);
        Assert.Equal("1", outcomes[4]);
    }

    [Theory]
    [InlineData("MKL_INTERFACE_LAYER", "ILP64", "libmkl_intel_ilp64.so", "libmkl_intel_lp64.so")]
    [InlineData("MKL_THREADING_LAYER", "GNU", "libmkl_gnu_thread.so", "libmkl_sequential.so")]
    public void ALayerFromTheEnvironmentIsUsed(string variable, string value, string chosen, string ours)
    {
        Assert.SkipUnless(value != "GNU" || NativeLibrary.TryLoad("libgomp.so.1", out _), "GNU OpenMP is not installed.");
        (Variables[PathVariable], Variables[variable]) = (Install(), value);

        // Asking for the thread count needs the layer's runtime.
        string[] outcomes = Run(Automatic, "libraries", Load, "MKL_Get_Max_Threads=0");
        AssertSolvedOnMkl(outcomes[0]);
        Assert.Contains(chosen, outcomes[1]);
        Assert.DoesNotContain(ours, outcomes[1]);
    }

    [Theory]
    [InlineData("MKL_THREADING_LAYER", "INTEL", "libmkl_intel_thread.so")]
    [InlineData("MKL_THREADING_LAYER", "nonsense", "libmkl_intel_thread.so")]
    [InlineData("MKL_THREADING_LAYER", "tbb", "libmkl_tbb_thread.so")]
    [InlineData("MKL_INTERFACE_LAYER", "GNU,ILP64", "libmkl_gf_ilp64.so")]
    public void AMissingLayerFromTheEnvironmentIsNamed(string variable, string value, string layer)
    {
        (Variables[PathVariable], Variables[variable]) = (Install("", layer), value);
        AssertFallsBack(layer);
    }

    [Fact]
    public void AMissingLayerThatTheHostChoseIsNamed()
    {
        Install("", "libmkl_gnu_thread.so");
        AssertFallsBack("libmkl_gnu_thread.so", Load, GnuLayer, "MKL_Set_Interface_Layer=0");
    }

    [Fact]
    public void AHostThatLinkedTheLayersItselfIsLeftAlone()
    {
        Variables[PathVariable] = Install();
        Variables["LD_PRELOAD"] = Path.Join(Folder, "libmkl_core.so");
        AssertFallsBack($"linked MKL without {Dispatcher}");
    }

    [Theory]
    [InlineData(AskThreading, "-1", "-1")]
    [InlineData(SequentialLayer, "1", "-1")]
    [InlineData("MKL_Set_Interface_Layer=1", "-1", "1")]
    public void AHostThatHasNotChosenBothLayersIsLeftFreeTo(string choice, string threading, string integers)
    {
        Install();
        string[] outcomes = Run(Load, choice, Automatic, AskThreading, AskInterface);
        Assert.Matches("^TargetReached on Managed.*not yet chosen", outcomes[2]);
        Assert.Equal([threading, integers], outcomes[3..]);
    }

    [Fact]
    public void AHostsMklIsSettledIfTheUserPointsToIt()
    {
        (Variables[PathVariable], Variables["MKL_THREADING_LAYER"]) = (Install(), "SEQUENTIAL");
        AssertSolvedOnMkl(Run(Load, Automatic)[1]);
    }

    [Fact]
    public void PointingToAnotherMklDoesNotSettleTheHosts()
    {
        Install();
        Variables[PathVariable] = Directory.CreateDirectory(Path.Join(Folder, "other")).FullName;
        File.Copy(Path.Join(Folder, Dispatcher), Path.Join(Variables[PathVariable], Dispatcher));
        Assert.Contains("not yet chosen", Run(Load, Automatic)[1]);
    }
}
