using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;
using Portable = GradientSampling.Kernels.SymmetricKernels<GradientSampling.Kernels.PortableLanes, System.Numerics.Vector<double>>;
using Wide256 = GradientSampling.Kernels.SymmetricKernels<GradientSampling.Kernels.Lanes256, System.Runtime.Intrinsics.Vector256<double>>;
using Wide512 = GradientSampling.Kernels.SymmetricKernels<GradientSampling.Kernels.Lanes512, System.Runtime.Intrinsics.Vector512<double>>;

namespace GradientSampling.Kernels;

/// <summary>
/// Kernels on a symmetric matrix W whose row i holds entries 0 to i. What lies above the diagonal
/// never influences a result and may be overwritten. A result must not overlap an input.
/// </summary>
internal static class Symmetric
{
    /// <summary>How many rows and how many pairs <see cref="Fold"/> takes at a time. Fewer cost more each.</summary>
    public const int FoldedRows = 48, FoldedPairs = 16;

    /// <summary>What the first row of <see cref="AddRowProducts"/> is a multiple of: the lanes of the widest vector.</summary>
    public const int RowAlignment = 8;

    /// <summary>result = W x.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.Multiply(w, x, result);
        else if (Simd.Use256) Wide256.Multiply(w, x, result);
        else Portable.Multiply(w, x, result);
    }

    /// <summary>
    /// The share of W x that comes from the entries stored in the rows from <paramref name="firstRow"/> on. It is
    /// added to the result before that row, and replaces the rest.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static void AddRowProducts(ReadOnlySpan2D<double> w, int firstRow, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.AddRowProducts(w, firstRow, x, result);
        else if (Simd.Use256) Wide256.AddRowProducts(w, firstRow, x, result);
        else Portable.AddRowProducts(w, firstRow, x, result);
    }

    /// <summary>W += s u' + u s'.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Update(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u)
    {
        if (Simd.Use512) Wide512.Update(w, s, u);
        else if (Simd.Use256) Wide256.Update(w, s, u);
        else Portable.Update(w, s, u);
    }

    /// <summary>
    /// W += the sum of s[k] u[k]' + u[k] s[k]', in the rows from <paramref name="firstRow"/> on. Each entry takes the
    /// pairs in order, so its bits do not depend on how the rows or the pairs are divided among calls.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, int firstRow)
    {
        if (Simd.Use512) FoldKernels<Lanes512, Vector512<double>>.Fold(w, s, u, firstRow);
        else if (Simd.Use256) FoldKernels<Lanes256, Vector256<double>>.Fold(w, s, u, firstRow);
        else FoldKernels<PortableLanes, Vector<double>>.Fold(w, s, u, firstRow);
    }

    /// <summary>W += s u' + u s', and then result = W x, in one pass over memory.</summary>
    [MethodImpl(Compile.Inline)]
    public static void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.UpdateAndMultiply(w, s, u, x, result);
        else if (Simd.Use256) Wide256.UpdateAndMultiply(w, s, u, x, result);
        else Portable.UpdateAndMultiply(w, s, u, x, result);
    }
}
