namespace GradientSampling.Kernels;

/// <summary>
/// Pinned arrays that wait for their next <see cref="Arena"/>, with their pages still mapped. They are held
/// weakly, so a full collection frees them as it would any garbage.
/// </summary>
internal sealed class Slabs
{
    private const int Capacity = 16;

    // A small workspace must not keep a far larger slab alive.
    private const int LargestExcess = 2;

    private readonly WeakReference<double[]?>?[] _slots = new WeakReference<double[]?>?[Capacity];
    private readonly Lock _gate = new();

    public static Slabs Shared { get; } = new();

    /// <summary>The shortest waiting slab that suits, or else a new one. Its contents are arbitrary.</summary>
    public double[] Take(int length)
    {
        double[]? best = null;
        lock (_gate)
        {
            WeakReference<double[]?>? home = null;
            foreach (WeakReference<double[]?>? slot in _slots)
            {
                if (SlabIn(slot) is { } slab && slab.Length >= length && slab.Length <= (best?.Length ?? (long)LargestExcess * length))
                    (best, home) = (slab, slot);
            }

            home?.SetTarget(null);
        }

        return best ?? GC.AllocateUninitializedArray<double>(length, pinned: true);
    }

    /// <summary>Keeps a slab in a free slot, or leaves it to the collector.</summary>
    public void Give(double[] slab)
    {
        lock (_gate)
        {
            int free = Array.FindIndex(_slots, static slot => SlabIn(slot) is null);
            if (free >= 0)
                (_slots[free] ??= new(null)).SetTarget(slab);
        }
    }

    private static double[]? SlabIn(WeakReference<double[]?>? slot) => slot is not null && slot.TryGetTarget(out double[]? slab) ? slab : null;
}
