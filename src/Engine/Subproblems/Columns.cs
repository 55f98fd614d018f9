using System.Runtime.InteropServices;

namespace GradientSampling;

/// <summary>
/// The matrix G of the subproblem, one gradient a column. It notes where each column's nonzero entries
/// lie, because the gradient of a max of local terms is mostly zero. A negative column c stands for the wall ~c.
/// </summary>
internal sealed class Columns(Arena arena, int dimension, int capacity, Walls? walls = null)
{
    private readonly Panel _entries = arena.Panel(capacity, dimension);
    private readonly Block<(int Start, int Length)> _supports = arena.Block<(int, int)>(capacity);
    private long _supportTotal;

    public int Count { get; private set; }

    public int Capacity => capacity;

    public Walls? Walls => walls;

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

    /// <summary>A column with all its entries. A wall is written into <paramref name="scratch"/>.</summary>
    public ReadOnlySpan<double> Spell(int column, Span<double> scratch)
    {
        if (column >= 0)
            return _entries[column];
        scratch.Clear();
        walls!.AddTo(scratch, 1, ~column);
        return scratch;
    }

    public double Dot(int column, ReadOnlySpan<double> x)
    {
        if (column < 0)
            return walls!.Dot(~column, x);
        (int start, int length) = _supports[column];
        return Vectors.Dot(_entries[column].Slice(start, length), x.Slice(start, length));
    }

    /// <summary>Adds a multiple of a column to <paramref name="sum"/>.</summary>
    public void AddTo(Span<double> sum, double weight, int column)
    {
        if (column < 0)
        {
            walls!.AddTo(sum, weight, ~column);
            return;
        }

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

    /// <summary>Computes the products of x with the listed columns.</summary>
    [MethodImpl(Compile.Hot)]
    public void Dots(ReadOnlySpan<int> listed, ReadOnlySpan<double> x, Span<double> products)
    {
        bool isDense = IsDense;
        if (isDense)
            ListedRows.Dots(_entries.Rows(Count), listed, x, products);
        for (int i = 0; i < listed.Length && (!isDense || walls is { IsEmpty: false }); i++)
        {
            if (!isDense || listed[i] < 0)
                products[i] = Dot(listed[i], x);
        }
    }

    /// <summary>Adds the listed columns, so weighted, to <paramref name="sum"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddCombination(ReadOnlySpan<int> listed, ReadOnlySpan<double> weights, Span<double> sum)
    {
        bool isDense = IsDense;
        if (isDense)
            ListedRows.AddCombination(_entries.Rows(Count), listed, weights, sum);
        for (int i = 0; i < listed.Length && (!isDense || walls is { IsEmpty: false }); i++)
        {
            if (!isDense || listed[i] < 0)
                AddTo(sum, weights[i], listed[i]);
        }
    }
}
