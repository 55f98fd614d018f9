using System.Runtime.CompilerServices;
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
    /// <summary>result = W x.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.Multiply(w, x, result);
        else if (Simd.Use256) Wide256.Multiply(w, x, result);
        else Portable.Multiply(w, x, result);
    }

    /// <summary>x'W x, the squared W-norm.</summary>
    [MethodImpl(Compile.Inline)]
    public static double QuadraticForm(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x) =>
        Simd.Use512 ? Wide512.QuadraticForm(w, x) : Simd.Use256 ? Wide256.QuadraticForm(w, x) : Portable.QuadraticForm(w, x);

    /// <summary>W += s u' + u s'.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Update(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u)
    {
        if (Simd.Use512) Wide512.Update(w, s, u);
        else if (Simd.Use256) Wide256.Update(w, s, u);
        else Portable.Update(w, s, u);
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
