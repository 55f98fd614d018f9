using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using Portable = GradientSampling.Kernels.ListedRowKernels<GradientSampling.Kernels.PortableLanes, System.Numerics.Vector<double>>;
using Wide256 = GradientSampling.Kernels.ListedRowKernels<GradientSampling.Kernels.Lanes256, System.Runtime.Intrinsics.Vector256<double>>;
using Wide512 = GradientSampling.Kernels.ListedRowKernels<GradientSampling.Kernels.Lanes512, System.Runtime.Intrinsics.Vector512<double>>;

namespace GradientSampling.Kernels;

/// <summary>Kernels on the rows of a panel that a list names. An entry that names no row is passed over. A result must not overlap an input.</summary>
internal static class ListedRows
{
    /// <summary>result[k] = rows[list[k]]'x.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.Dots(rows, list, x, result);
        else if (Simd.Use256) Wide256.Dots(rows, list, x, result);
        else Portable.Dots(rows, list, x, result);
    }

    /// <summary>result += the sum of weights[k] rows[list[k]].</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> weights, Span<double> result)
    {
        if (Simd.Use512) Wide512.AddCombination(rows, list, weights, result);
        else if (Simd.Use256) Wide256.AddCombination(rows, list, weights, result);
        else Portable.AddCombination(rows, list, weights, result);
    }
}
