using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GradientSampling.Kernels;

/// <summary>A vector in memory that an <see cref="Arena"/> handed out.</summary>
internal readonly unsafe struct Block(double[]? owner, double* start, int length)
{
    /// <summary>The pinned array behind the pointer, which this reference keeps alive.</summary>
    public double[]? Owner { get; } = owner;

    public Span<double> Span
    {
        [MethodImpl(Compile.Inline)]
        get => MemoryMarshal.CreateSpan(ref *start, length);
    }
}
