namespace GradientSampling.Interop;

/// <summary>The file names of MKL's parts. Each carries its release's suffix.</summary>
internal static class MklNames
{
    /// <summary>Newest first: the releases of 2026, of 2022 to 2025, of 2021, and the older ones.</summary>
    public static string[] Dispatchers => OperatingSystem.IsWindows()
        ? ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"]
        : ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"];

    /// <summary>The name of a part, such as <c>core</c>, in the dispatcher's release.</summary>
    public static string Sibling(string dispatcher, string part) => dispatcher.Replace("mkl_rt", "mkl_" + part, StringComparison.Ordinal);
}
