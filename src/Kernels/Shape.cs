using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>What stands between spans and the pointers that kernels use.</summary>
internal static class Shape
{
    [MethodImpl(Compile.Inline)]
    public static void Require([DoesNotReturnIf(false)] bool holds)
    {
        if (!holds)
            ThrowMismatch();
    }

    /// <summary>The distance between the starts of two rows, in entries.</summary>
    [MethodImpl(Compile.Inline)]
    public static nint Stride(this in ReadOnlySpan2D<double> matrix) => matrix.Height > 1
        ? Unsafe.ByteOffset(ref matrix.DangerousGetReference(), ref matrix.DangerousGetReferenceAt(1, 0)) >> 3
        : matrix.Width;

    /// <inheritdoc cref="Stride(in ReadOnlySpan2D{double})"/>
    [MethodImpl(Compile.Inline)]
    public static nint Stride(this in Span2D<double> matrix) => matrix.Height > 1
        ? Unsafe.ByteOffset(ref matrix.DangerousGetReference(), ref matrix.DangerousGetReferenceAt(1, 0)) >> 3
        : matrix.Width;

    [DoesNotReturn]
    private static void ThrowMismatch() => throw new ArgumentException("The shapes of a kernel's operands do not agree.");
}
