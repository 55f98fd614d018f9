using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// Hands out aligned, uninitialized memory and counts it. The memory is managed, so a span that
/// outlives its owner stays valid.
/// </summary>
/// <param name="countOnly">Add up the requests and allocate nothing. What is handed out must then not be used.</param>
internal sealed unsafe class Arena(bool countOnly = false)
{
    private const int CacheLine = 64;
    private const int DoublesPerLine = CacheLine / sizeof(double);
    private const int DoublesPerPage = 512;

    /// <summary>The bytes requested so far. A double, because an absurd request must not overflow.</summary>
    public double Bytes { get; private set; }

    /// <summary>Whether a request exceeded the longest array of the runtime.</summary>
    public bool HasOversizedRequest { get; private set; }

    public Block Block(int length)
    {
        double[]? owner = Allocate(length, out double* start);
        return new Block(owner, start, length);
    }

    public Panel Panel(int height, int width)
    {
        long stride = ((long)width + DoublesPerLine - 1) / DoublesPerLine * DoublesPerLine;

        // Rows a whole number of pages apart would compete for the same cache sets.
        if (stride % DoublesPerPage == 0)
            stride += DoublesPerLine;

        double[]? owner = Allocate(height * stride, out double* start);
        return new Panel(owner, start, height, width, (int)Math.Min(stride, int.MaxValue));
    }

    /// <summary>A zeroed array for bookkeeping, with no promise of alignment.</summary>
    public T[] Array<T>(int length)
        where T : unmanaged
    {
        Bytes += (double)length * sizeof(T);
        return countOnly ? [] : new T[length];
    }

    private double[]? Allocate(long length, out double* start)
    {
        long padded = length + DoublesPerLine;
        Bytes += (double)padded * sizeof(double);
        HasOversizedRequest |= padded > System.Array.MaxLength;
        start = null;
        if (countOnly)
            return null;

        double[] owner = GC.AllocateUninitializedArray<double>(checked((int)padded), pinned: true);
        nuint address = (nuint)Unsafe.AsPointer(ref owner[0]);
        start = (double*)((address + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        return owner;
    }
}
