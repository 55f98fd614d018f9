using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>The block that a product is written to, or added to if it is kept.</summary>
[method: MethodImpl(Compile.Inline)]
internal readonly unsafe struct Target(double* first, nint stride, nint height, nint width, bool keep)
{
    public readonly double* First = first;
    public readonly nint Stride = stride, Height = height, Width = width;
    public readonly bool Keep = keep;
}
