using System.Runtime.InteropServices;

namespace GradientSampling.Interop.Tests;

public sealed class IncompleteMklTests : HostTest
{
    [Theory]
    [InlineData("libmkl_core.so")]
    [InlineData("libmkl_sequential.so")]
    [InlineData("libmkl_intel_lp64.so")]
    [InlineData("libmkl_def.so")]
    public void AMissingSiblingIsNamed(string sibling)
    {
        Variables[PathVariable] = Install("", sibling);
        AssertFallsBack(sibling);
    }

    [Theory]
    [InlineData(Dispatcher, 100_000)]
    [InlineData("libmkl_core.so", 0)]
    [InlineData("libmkl_def.so", 100_000)]
    [InlineData("libmkl_avx2.so", 100)]
    public void AFileThatWasCutShortIsNamed(string name, int length)
    {
        Variables[PathVariable] = Install();
        string path = Path.Join(Folder, name);
        using BinaryReader whole = new(File.OpenRead(path));
        File.Delete(path);
        File.WriteAllBytes(path, whole.ReadBytes(length));
        AssertFallsBack(name);
    }

    [Fact]
    public void TheProcessorsOwnKernelsAreOptional()
    {
        Variables[PathVariable] = Install("", "libmkl_avx2.so", "libmkl_avx512.so", "libmkl_intel_ilp64.so", "libmkl_gnu_thread.so");
        AssertSolvedOnMkl(Run(Automatic)[0]);
    }

    [Fact]
    public void AnotherLibraryUnderMklsNameIsRefused()
    {
        Variables[PathVariable] = Folder;
        File.Copy(Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "libSystem.Native.so"), Path.Join(Folder, Dispatcher));
        AssertFallsBack("does not export MKL_");
    }

    [Fact]
    public void SiblingsTakeTheSuffixOfTheDispatchersOwnName()
    {
        string link = Path.Join(Folder, Dispatcher);
        File.CreateSymbolicLink(link, Loader.PathOf(NativeLibrary.Load("libm.so.6"), "cbrt"));
        Assert.True(LibraryFile.IsWhole(link, out string? ownName));
        Assert.Equal("libm.so.6", ownName);
        Assert.Equal("libmkl_core.so.2", MklNames.Sibling("libmkl_rt.so.2", "core"));
        Assert.Equal("mkl_def.1.dll", MklNames.Sibling("mkl_rt.1.dll", "def"));
    }
}
