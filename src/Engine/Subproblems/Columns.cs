using System.Runtime.InteropServices;

namespace GradientSampling;

/// <summary>
/// The matrix G of the subproblem, one gradient a column. It notes where each column's nonzero entries
/// lie, because the gradient of a max of local terms is mostly zero.
/// </summary>
internal sealed class Columns(Arena arena, int dimension, int capacity)
{
    private readonly Panel _entries = arena.Panel(capacity, dimension);
    private readonly (int Start, int Length)[] _supports = arena.Array<(int, int)>(capacity);
    private long _supportTotal;

    public int Count { get; private set; }

    public int Capacity => capacity;

    private bool IsDense => 2 * _supportTotal > (long)Count * dimension;

    public ReadOnlySpan<double> this[int column] => _entries[column];

    public void Clear() => (Count, _supportTotal) = (0, 0);

    public void Add(ReadOnlySpan<double> gradient)
    {
        _supports[Count] = default;
        Set(Count++, gradient);
    }

    public void Set(int column, ReadOnlySpan<double> gradient)
    {
        gradient.CopyTo(_entries[column]);
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(gradient);
        int start = Math.Max(0, bits.IndexOfAnyExcept(0L));
        int length = bits[start..].LastIndexOfAnyExcept(0L) + 1;
        _supportTotal += length - _supports[column].Length;
        _supports[column] = (start, length);
    }

    /// <summary>Removes a column; the last one takes its place.</summary>
    public void Remove(int column)
    {
        Count--;
        _supportTotal -= _supports[column].Length;
        _entries[Count].CopyTo(_entries[column]);
        _supports[column] = _supports[Count];
    }

    public double Dot(int column, ReadOnlySpan<double> x)
    {
        (int start, int length) = _supports[column];
        return Vectors.Dot(_entries[column].Slice(start, length), x.Slice(start, length));
    }

    /// <summary>Adds a multiple of a column to <paramref name="sum"/>.</summary>
    public void AddTo(Span<double> sum, double weight, int column)
    {
        (int start, int length) = _supports[column];
        Span<double> part = sum.Slice(start, length);
        Vectors.AddScaled(part, weight, _entries[column].Slice(start, length), part);
    }

    /// <summary>Computes G'x.</summary>
    [MethodImpl(Compile.Hot)]
    public void Dots(ReadOnlySpan<double> x, Span<double> products)
    {
        if (IsDense)
        {
            Panels.Dots(_entries.Rows(Count), x, products);
            return;
        }

        for (int column = 0; column < Count; column++)
            products[column] = Dot(column, x);
    }

    /// <summary>Adds Gy to <paramref name="sum"/>. About <paramref name="nonzeros"/> of the weights are not zero.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddCombination(ReadOnlySpan<double> weights, int nonzeros, Span<double> sum)
    {
        if (IsDense && 3 * nonzeros > 2 * Count)
        {
            Panels.AddCombination(_entries.Rows(Count), weights, sum);
            return;
        }

        for (int column = 0; column < Count; column++)
        {
            if (weights[column] != 0)
                AddTo(sum, weights[column], column);
        }
    }
}
