using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>Chooses the widest vector path. The choice is a constant to the compiler.</summary>
internal static class Simd
{
    // Not Vector512.IsHardwareAccelerated, which is false on some processors that have AVX-512.
    public static bool Use512 => Avx512F.IsSupported;

    public static bool Use256 => Avx2.IsSupported;

    /// <summary>The name of the path in use.</summary>
    public static string Path => Use512 ? "Vector512" : Use256 ? "Vector256" : Vector<double>.Count switch
    {
        2 => "Vector<T> (2 lanes)",
        _ => "Vector<T>",
    };
}
