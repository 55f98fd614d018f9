using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>
/// A sum of terms s u' + u s', kept as the pairs themselves. The pairs of one batch share a length, beyond which
/// they count as zero.
/// </summary>
internal sealed class PairList(Arena arena, int size, int batches)
{
    public const int BatchSize = Symmetric.FoldedPairs;

    private readonly Panel _s = arena.Panel(batches * BatchSize, size);
    private readonly Panel _u = arena.Panel(batches * BatchSize, size);
    private readonly Block<int> _lengths = arena.Block<int>(batches);

    public int Count { get; private set; }

    public int Batches => (Count + BatchSize - 1) / BatchSize;

    public bool IsFull => Count == _s.Height;

    /// <summary>How many numbers a product reads.</summary>
    public long Entries
    {
        [MethodImpl(Compile.Hot)]
        get
        {
            long entries = 0;
            for (int batch = 0; batch < Batches; batch++)
                entries += 2L * PairsIn(batch) * _lengths[batch];
            return entries;
        }
    }

    public void Clear() => Count = 0;

    [MethodImpl(Compile.Inline)]
    public int Length(int batch) => _lengths[batch];

    /// <summary>Drops the rows and columns of a batch's sum from the given one on.</summary>
    [MethodImpl(Compile.Inline)]
    public void Shorten(int batch, int length) => _lengths[batch] = length;

    [MethodImpl(Compile.Inline)]
    public Span2D<double> S(int batch, int length) => _s.Slice(batch * BatchSize, PairsIn(batch), length);

    [MethodImpl(Compile.Inline)]
    public Span2D<double> U(int batch, int length) => _u.Slice(batch * BatchSize, PairsIn(batch), length);

    /// <summary>Makes room for a pair that is at least as long as the last one, for the caller to fill.</summary>
    [MethodImpl(Compile.Hot)]
    public void Append(int length, out Span<double> s, out Span<double> u)
    {
        int batch = Count / BatchSize, known = _lengths[batch];
        for (int pair = batch * BatchSize; pair < Count && known < length; pair++)
        {
            _s[pair][known..length].Clear();
            _u[pair][known..length].Clear();
        }

        _lengths[batch] = length;
        s = _s[Count][..length];
        u = _u[Count++][..length];
    }

    /// <summary>sum += a batch times x.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddProduct(int batch, ReadOnlySpan<double> x, Span<double> sum)
    {
        int length = _lengths[batch];
        if (length > 0)
            Panels.AddPairProducts(S(batch, length), U(batch, length), x[..length], sum[..length]);
    }

    /// <summary>sum += the whole list times a vector that has the given values at the given places, and zeros elsewhere.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddProduct(ReadOnlySpan<int> places, ReadOnlySpan<double> values, Span<double> sum)
    {
        for (int batch = 0; batch < Batches; batch++)
        {
            int length = _lengths[batch];
            AddHalfProduct(S(batch, length), U(batch, length), places, values, sum);
            AddHalfProduct(U(batch, length), S(batch, length), places, values, sum);
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Isolate(int place)
    {
        for (int pair = 0; pair < Count; pair++)
        {
            if (place < _lengths[pair / BatchSize])
                _s[pair][place] = _u[pair][place] = 0;
        }
    }

    public void Scale(double factor)
    {
        for (int pair = 0; pair < Count; pair++)
        {
            Span<double> u = _u[pair][.._lengths[pair / BatchSize]];
            Vectors.Scale(factor, u, u);
        }
    }

    /// <summary>sum += the terms left[k] (right[k]'x), unless x misses them all.</summary>
    [MethodImpl(Compile.Hot)]
    private static void AddHalfProduct(Span2D<double> left, Span2D<double> right, ReadOnlySpan<int> places, ReadOnlySpan<double> values, Span<double> sum)
    {
        Span<double> weights = (stackalloc double[BatchSize])[..right.Height];
        weights.Clear();
        bool isMet = false;
        for (int i = 0; i < places.Length; i++)
        {
            if (places[i] >= right.Width)
                continue;

            isMet = true;
            for (int k = 0; k < weights.Length; k++)
                weights[k] += values[i] * right.DangerousGetReferenceAt(k, places[i]);
        }

        if (isMet)
            Panels.AddCombination(left, weights, sum[..left.Width]);
    }

    [MethodImpl(Compile.Inline)]
    private int PairsIn(int batch) => Math.Min(BatchSize, Count - batch * BatchSize);
}
