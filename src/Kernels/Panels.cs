using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using Portable = GradientSampling.Kernels.PanelKernels<GradientSampling.Kernels.PortableLanes, System.Numerics.Vector<double>>;
using Wide256 = GradientSampling.Kernels.PanelKernels<GradientSampling.Kernels.Lanes256, System.Runtime.Intrinsics.Vector256<double>>;
using Wide512 = GradientSampling.Kernels.PanelKernels<GradientSampling.Kernels.Lanes512, System.Runtime.Intrinsics.Vector512<double>>;

namespace GradientSampling.Kernels;

/// <summary>Kernels on a set of vectors, one to a row. A result must not overlap an input.</summary>
internal static class Panels
{
    /// <summary>result[k] = rows[k]'x. Equal rows give equal bits.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.Dots(rows, x, result);
        else if (Simd.Use256) Wide256.Dots(rows, x, result);
        else Portable.Dots(rows, x, result);
    }

    /// <summary>result += the sum of weights[k] rows[k].</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        if (Simd.Use512) Wide512.AddCombination(rows, weights, result);
        else if (Simd.Use256) Wide256.AddCombination(rows, weights, result);
        else Portable.AddCombination(rows, weights, result);
    }

    /// <summary>result += the sum of s[k] (u[k]'x) + u[k] (s[k]'x).</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddPairProducts(ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.AddPairProducts(s, u, x, result);
        else if (Simd.Use256) Wide256.AddPairProducts(s, u, x, result);
        else Portable.AddPairProducts(s, u, x, result);
    }
}
