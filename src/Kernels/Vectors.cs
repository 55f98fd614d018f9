using System.Runtime.CompilerServices;
using Portable = GradientSampling.Kernels.VectorKernels<GradientSampling.Kernels.PortableLanes, System.Numerics.Vector<double>>;
using Wide256 = GradientSampling.Kernels.VectorKernels<GradientSampling.Kernels.Lanes256, System.Runtime.Intrinsics.Vector256<double>>;
using Wide512 = GradientSampling.Kernels.VectorKernels<GradientSampling.Kernels.Lanes512, System.Runtime.Intrinsics.Vector512<double>>;

namespace GradientSampling.Kernels;

/// <summary>Kernels on vectors. A result may be one of the inputs, but must not overlap one otherwise.</summary>
internal static class Vectors
{
    /// <summary>x'y.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Simd.Use512 ? Wide512.Dot(x, y) : Simd.Use256 ? Wide256.Dot(x, y) : Portable.Dot(x, y);

    /// <summary>The Euclidean norm, also where the squares overflow or underflow.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Norm(ReadOnlySpan<double> x) =>
        Simd.Use512 ? Wide512.Norm(x) : Simd.Use256 ? Wide256.Norm(x) : Portable.Norm(x);

    /// <summary>The Euclidean norm of x - y, also where the squares overflow or underflow.</summary>
    [MethodImpl(Compile.Inline)]
    public static double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Simd.Use512 ? Wide512.Distance(x, y) : Simd.Use256 ? Wide256.Distance(x, y) : Portable.Distance(x, y);

    /// <summary>The largest |x[i]|: NaN if any entry is NaN, and 0 if there is none.</summary>
    [MethodImpl(Compile.Inline)]
    public static double MaxMagnitude(ReadOnlySpan<double> x) =>
        Simd.Use512 ? Wide512.MaxMagnitude(x) : Simd.Use256 ? Wide256.MaxMagnitude(x) : Portable.MaxMagnitude(x);

    /// <summary>Whether no entry is infinite or NaN.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool AllFinite(ReadOnlySpan<double> x) =>
        Simd.Use512 ? Wide512.AllFinite(x) : Simd.Use256 ? Wide256.AllFinite(x) : Portable.AllFinite(x);

    /// <summary>Lists where x is not zero, in order. A NaN is not zero.</summary>
    /// <returns>How many there are, or one more than the list holds if it is too short.</returns>
    [MethodImpl(Compile.Inline)]
    public static int FindNonzeros(ReadOnlySpan<double> x, Span<int> indices) =>
        Simd.Use512 ? Wide512.FindNonzeros(x, indices) : Simd.Use256 ? Wide256.FindNonzeros(x, indices) : Portable.FindNonzeros(x, indices);

    /// <summary>result = x + a y.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddScaled(ReadOnlySpan<double> x, double a, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Use512) Wide512.AddScaled(x, a, y, result);
        else if (Simd.Use256) Wide256.AddScaled(x, a, y, result);
        else Portable.AddScaled(x, a, y, result);
    }

    /// <summary>result = a x.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Scale(double a, ReadOnlySpan<double> x, Span<double> result)
    {
        if (Simd.Use512) Wide512.Scale(a, x, result);
        else if (Simd.Use256) Wide256.Scale(a, x, result);
        else Portable.Scale(a, x, result);
    }

    /// <summary>result[i] = x[i] y[i].</summary>
    [MethodImpl(Compile.Inline)]
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        if (Simd.Use512) Wide512.Multiply(x, y, result);
        else if (Simd.Use256) Wide256.Multiply(x, y, result);
        else Portable.Multiply(x, y, result);
    }

    /// <summary>largest[i] = max(largest[i], |x[i]|), for a largest that is not negative.</summary>
    [MethodImpl(Compile.Inline)]
    public static void MaxMagnitudes(ReadOnlySpan<double> x, Span<double> largest)
    {
        if (Simd.Use512) Wide512.MaxMagnitudes(x, largest);
        else if (Simd.Use256) Wide256.MaxMagnitudes(x, largest);
        else Portable.MaxMagnitudes(x, largest);
    }

    /// <summary>x[i] = min(max(x[i], lower[i]), upper[i]). A NaN stays.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Clamp(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, Span<double> x)
    {
        if (Simd.Use512) Wide512.Clamp(lower, upper, x);
        else if (Simd.Use256) Wide256.Clamp(lower, upper, x);
        else Portable.Clamp(lower, upper, x);
    }
}
