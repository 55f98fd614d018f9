using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// The indices that updates have touched, each given the next free place. However scattered they are,
/// their part of the matrix is then a leading square.
/// </summary>
internal sealed class Support(Arena arena, int size)
{
    /// <summary>The place of an index that has none. It lies beyond every length.</summary>
    public const int Nowhere = int.MaxValue;

    private readonly Block<int> _indices = arena.Block<int>(size);
    private readonly Block<int> _places = arena.Block<int>(size);

    // One where an index has no place and zero elsewhere, so that a product hides the known entries.
    private readonly Block<double> _isOutside = arena.Block(size);
    private readonly Block<double> _outsideEntries = arena.Block(size);

    public int Count { get; private set; }

    /// <summary>Whether each index that has a place is its own place.</summary>
    public bool IsInOrder { get; private set; }

    [MethodImpl(Compile.Inline)]
    public int IndexAt(int place) => _indices[place];

    [MethodImpl(Compile.Inline)]
    public int PlaceOf(int index) => _places[index];

    public void Clear()
    {
        (Count, IsInOrder) = (0, true);
        _places.Span.Fill(Nowhere);
        _isOutside.Span.Fill(1);
    }

    /// <summary>Gives a place to each index at which x is not zero.</summary>
    [MethodImpl(Compile.Hot)]
    public void Admit(ReadOnlySpan<double> x)
    {
        if (Count == size)
            return;

        Vectors.Multiply(x, _isOutside.Span, _outsideEntries.Span);
        Span<int> found = _indices.Span[Count..];
        int count = Vectors.FindNonzeros(_outsideEntries.Span, found);

        // A few stray zeros are not worth a permutation of every later vector. An infinity shows through the mask.
        if (count > size / 2 || count > found.Length)
        {
            for (int index = 0; index < size; index++)
                Admit(index);
            return;
        }

        foreach (int index in found[..count])
            Admit(index);
    }

    /// <summary>placed[place] = x[index].</summary>
    [MethodImpl(Compile.Hot)]
    public void Gather(ReadOnlySpan<double> x, Span<double> placed)
    {
        if (IsInOrder)
        {
            x[..Count].CopyTo(placed);
            return;
        }

        ReadOnlySpan<int> indices = _indices.Span[..Count];
        for (int place = 0; place < indices.Length; place++)
            placed[place] = x[indices[place]];
    }

    /// <summary>x[index] += placed[place].</summary>
    [MethodImpl(Compile.Hot)]
    public void AddScattered(ReadOnlySpan<double> placed, Span<double> x)
    {
        if (IsInOrder)
        {
            Vectors.AddScaled(x[..Count], 1, placed, x[..Count]);
            return;
        }

        ReadOnlySpan<int> indices = _indices.Span[..Count];
        for (int place = 0; place < indices.Length; place++)
            x[indices[place]] += placed[place];
    }

    [MethodImpl(Compile.Inline)]
    private void Admit(int index)
    {
        if (_places[index] != Nowhere)
            return;

        IsInOrder &= index == Count;
        _isOutside.Span[index] = 0;
        _places[index] = Count;
        _indices[Count++] = index;
    }
}
