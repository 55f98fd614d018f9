using System.Runtime.InteropServices;

namespace GradientSampling.Kernels.Tests;

public sealed class SimdTests
{
    internal static bool IsPlainX64 => RuntimeInformation.ProcessArchitecture == Architecture.X64 && !IsOff("AVX") && !IsOff("AVX512");

    // This also proves that the switches of tests/platforms.sh still act on the runtime.
    [Fact]
    public void ThePathIsTheWidestThatTheProcessorAndTheRuntimeAllow()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux lists the processor's features in a file.");
        string[] features = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? File.ReadAllText("/proc/cpuinfo").Split() : [];
        bool hasAvx2 = features.Contains("avx2") && !IsOff("AVX") && !IsOff("AVX2") && !IsOff("HWIntrinsic");
        bool hasAvx512 = hasAvx2 && features.Contains("avx512vl") && !IsOff("AVX512");
        Assert.Equal(hasAvx512 ? "Vector512" : hasAvx2 ? "Vector256" : "Vector<T> (2 lanes)", Simd.Path);
    }

    private static bool IsOff(string feature) => Environment.GetEnvironmentVariable("DOTNET_Enable" + feature) == "0";
}
