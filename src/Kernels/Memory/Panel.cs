using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>Rows of equal length in memory that an <see cref="Arena"/> handed out. Each starts on a cache line.</summary>
internal readonly unsafe struct Panel(double[]? owner, double* start, int height, int width, int stride)
{
    /// <summary>The pinned array behind the pointer, which this reference keeps alive.</summary>
    public double[]? Owner { get; } = owner;

    public int Height => height;

    public Span<double> this[int row]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)height);
            return MemoryMarshal.CreateSpan(ref start[(long)row * stride], width);
        }
    }

    /// <summary>The first <paramref name="count"/> rows.</summary>
    [MethodImpl(Compile.Inline)]
    public Span2D<double> Rows(int count) => Slice(0, count, width);

    /// <summary><paramref name="count"/> rows from row <paramref name="first"/> on.</summary>
    [MethodImpl(Compile.Inline)]
    public Span2D<double> Rows(int first, int count) => Slice(first, count, width);

    /// <summary>The leading square of the given size.</summary>
    [MethodImpl(Compile.Inline)]
    public Span2D<double> Square(int size) => Slice(0, size, size);

    /// <summary>The first <paramref name="columns"/> entries of <paramref name="count"/> rows.</summary>
    [MethodImpl(Compile.Inline)]
    public Span2D<double> Slice(int first, int count, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)(uint)first + (uint)count, (uint)height);
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)columns, (uint)width);
        return Span2D<double>.DangerousCreate(ref start[(long)first * stride], count, columns, stride - columns);
    }
}
