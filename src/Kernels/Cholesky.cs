using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using Portable = GradientSampling.Kernels.CholeskyKernels<GradientSampling.Kernels.PortableLanes, System.Numerics.Vector<double>>;
using Wide256 = GradientSampling.Kernels.CholeskyKernels<GradientSampling.Kernels.Lanes256, System.Runtime.Intrinsics.Vector256<double>>;
using Wide512 = GradientSampling.Kernels.CholeskyKernels<GradientSampling.Kernels.Lanes512, System.Runtime.Intrinsics.Vector512<double>>;

namespace GradientSampling.Kernels;

/// <summary>
/// Kernels on a Cholesky factor L whose row i holds entries 0 to i. What lies above the diagonal
/// never influences a result and may be overwritten.
/// </summary>
internal static class Cholesky
{
    /// <summary>Solves L z = b in place.</summary>
    [MethodImpl(Compile.Inline)]
    public static void SolveLower(ReadOnlySpan2D<double> factor, Span<double> b)
    {
        if (Simd.Use512) Wide512.SolveLower(factor, b);
        else if (Simd.Use256) Wide256.SolveLower(factor, b);
        else Portable.SolveLower(factor, b);
    }

    /// <summary>Solves L'z = b in place.</summary>
    [MethodImpl(Compile.Inline)]
    public static void SolveUpper(ReadOnlySpan2D<double> factor, Span<double> b)
    {
        if (Simd.Use512) Wide512.SolveUpper(factor, b);
        else if (Simd.Use256) Wide256.SolveUpper(factor, b);
        else Portable.SolveUpper(factor, b);
    }

    /// <summary>
    /// Turns the last row, which holds a new row of the factored matrix, into the new row of L.
    /// Returns the pivot, and stores the root of max(pivot, 0) on the diagonal.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static double Append(Span2D<double> factor) =>
        Simd.Use512 ? Wide512.Append(factor) : Simd.Use256 ? Wide256.Append(factor) : Portable.Append(factor);

    /// <summary>Removes a row and column of the factored matrix. The leading block is then its factor, with a positive diagonal.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Delete(Span2D<double> factor, int index)
    {
        if (Simd.Use512) Wide512.Delete(factor, index);
        else if (Simd.Use256) Wide256.Delete(factor, index);
        else Portable.Delete(factor, index);
    }

    /// <summary>Makes L the factor of L (I + weight p p') L'.</summary>
    /// <param name="factor">L.</param>
    /// <param name="p">The vector.</param>
    /// <param name="weight">Not zero.</param>
    /// <param name="growth">1 + weight p'p, which must be positive. A caller often knows it better than that sum would.</param>
    /// <param name="scratch">Twice as long as p, or more.</param>
    [MethodImpl(Compile.Inline)]
    public static void Modify(Span2D<double> factor, ReadOnlySpan<double> p, double weight, double growth, Span<double> scratch)
    {
        if (Simd.Use512) Wide512.Modify(factor, p, weight, growth, scratch);
        else if (Simd.Use256) Wide256.Modify(factor, p, weight, growth, scratch);
        else Portable.Modify(factor, p, weight, growth, scratch);
    }

    /// <summary>result = L'x. They must not overlap.</summary>
    [MethodImpl(Compile.Inline)]
    public static void MultiplyUpper(ReadOnlySpan2D<double> factor, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.MultiplyUpper(factor, x, result);
        else if (Simd.Use256) Wide256.MultiplyUpper(factor, x, result);
        else Portable.MultiplyUpper(factor, x, result);
    }
}
