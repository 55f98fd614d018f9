using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// Hands out aligned, uninitialized memory and counts it. The memory is managed, so a span that
/// outlives its owner stays valid.
/// </summary>
/// <param name="countOnly">Add up the requests and allocate nothing. What is handed out must then not be used.</param>
internal sealed unsafe class Arena(bool countOnly = false)
{
    private const int CacheLine = 64, Page = 4096;
    private const int DoublesPerLine = CacheLine / sizeof(double);
    private const int DoublesPerPage = Page / sizeof(double);

    // The arrays that lie outside the slab.
    private readonly List<double[]> _others = [];
    private double[]? _slab;
    private long _slabUsed;
    private double _alignedDoubles;

    /// <summary>
    /// An arena for the requests that another has counted. They share one slab, a released one if possible, because
    /// every few megabytes of new pinned arrays set off a full collection.
    /// </summary>
    public Arena(Arena counted)
        : this()
    {
        if (counted._alignedDoubles <= Array.MaxLength)
            _slab = Slabs.Shared.Take((int)counted._alignedDoubles);
    }

    public bool IsCountOnly => countOnly;

    /// <summary>The bytes requested so far. A double, because an absurd request must not overflow.</summary>
    public double Bytes { get; private set; }

    /// <summary>Whether a request exceeded the longest array of the runtime.</summary>
    public bool HasOversizedRequest { get; private set; }

    public Block<double> Block(int length) => Block<double>(length);

    public Block<T> Block<T>(int length)
        where T : unmanaged
    {
        double[]? owner = Allocate((((long)length * sizeof(T)) + sizeof(double) - 1) / sizeof(double), out double* start);
        return new(owner, (T*)start, length);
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

    /// <summary>Has the system map every page now, so that no later use waits for one. The contents stay.</summary>
    public void TouchPages()
    {
        if (_slab is { } slab)
            Touch(slab.AsSpan(0, (int)_slabUsed));
        foreach (double[] owner in _others)
            Touch(owner);
    }

    /// <summary>
    /// Offers the slab to a later arena. Nothing may write to this arena's blocks and panels afterwards.
    /// Reading them stays safe, but may show that arena's numbers.
    /// </summary>
    public void Release()
    {
        if (Interlocked.Exchange(ref _slab, null) is { } slab)
            Slabs.Shared.Give(slab);
    }

    private static void Touch(Span<double> memory)
    {
        fixed (double* first = memory)
        {
            // An atomic write, since a read maps only a shared page of zeros and a plain x |= 0 is compiled away.
            for (double* at = first; at < first + memory.Length; at = (double*)(((nint)at + Page) & -Page))
                Interlocked.Or(ref *(int*)at, 0);
        }
    }

    private double[]? Allocate(long length, out double* start)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        long padded = length + DoublesPerLine;
        _alignedDoubles += padded;
        Bytes += (double)padded * sizeof(double);
        HasOversizedRequest |= padded > Array.MaxLength;
        start = null;
        if (countOnly)
            return null;

        (double[]? owner, long first) = (_slab, _slabUsed);
        if (owner is not null && padded <= owner.Length - first)
        {
            _slabUsed += padded;
        }
        else
        {
            (owner, first) = (GC.AllocateUninitializedArray<double>(checked((int)padded), pinned: true), 0);
            _others.Add(owner);
        }

        nuint address = (nuint)Unsafe.AsPointer(ref owner[first]);
        start = (double*)((address + CacheLine - 1) & ~(nuint)(CacheLine - 1));
        return owner;
    }
}
