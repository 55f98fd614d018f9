using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GradientSampling.Kernels;

/// <summary>A vector, or bookkeeping such as a list of indices, in memory that an <see cref="Arena"/> handed out.</summary>
internal readonly unsafe struct Block<T>(double[]? owner, T* start, int length)
    where T : unmanaged
{
    /// <summary>The pinned array behind the pointer, which this reference keeps alive.</summary>
    public double[]? Owner { get; } = owner;

    public Span<T> Span
    {
        [MethodImpl(Compile.Inline)]
        get => MemoryMarshal.CreateSpan(ref *start, length);
    }

    public ref T this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get => ref Span[index];
    }
}
