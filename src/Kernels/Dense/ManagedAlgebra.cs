using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using Portable = GradientSampling.Kernels.BlockKernels<GradientSampling.Kernels.PortableLanes, System.Numerics.Vector<double>>;
using Wide256 = GradientSampling.Kernels.BlockKernels<GradientSampling.Kernels.Lanes256, System.Runtime.Intrinsics.Vector256<double>>;
using Wide512 = GradientSampling.Kernels.BlockKernels<GradientSampling.Kernels.Lanes512, System.Runtime.Intrinsics.Vector512<double>>;

namespace GradientSampling.Kernels;

/// <summary>The block operations on our own kernels. Their scratch is 16 KB of stack.</summary>
internal sealed class ManagedAlgebra : IDenseAlgebra
{
    [MethodImpl(Compile.Inline)]
    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        if (Simd.Use512) Wide512.Multiply(w, rows, results);
        else if (Simd.Use256) Wide256.Multiply(w, rows, results);
        else Portable.Multiply(w, rows, results);
    }

    [MethodImpl(Compile.Inline)]
    public void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result)
    {
        if (Simd.Use512) Wide512.Gram(left, right, result);
        else if (Simd.Use256) Wide256.Gram(left, right, result);
        else Portable.Gram(left, right, result);
    }

    [MethodImpl(Compile.Inline)]
    public int Factor(Span2D<double> matrix) =>
        Simd.Use512 ? Wide512.Factor(matrix) : Simd.Use256 ? Wide256.Factor(matrix) : Portable.Factor(matrix);
}
