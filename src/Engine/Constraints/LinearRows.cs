namespace GradientSampling;

/// <summary>The linear constraints lower ≤ A x ≤ upper.</summary>
internal sealed class LinearRows(Arena arena, int dimension, int capacity)
{
    // A row holds "to rounding" if it is off by this many units in the last place of its terms, or fewer.
    private const double RoundingsAllowed = 16;

    // Terms that should be zero carry this share of the other variables' rounding.
    private const double Spill = 1e-4;

    private readonly Panel _matrix = arena.Panel(capacity, dimension);
    private readonly Block<double> _lower = arena.Block(capacity);
    private readonly Block<double> _upper = arena.Block(capacity);
    private readonly Block<double> _norms = arena.Block(capacity);

    public int Capacity => capacity;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Lower => _lower.Span[..Count];

    public ReadOnlySpan<double> Upper => _upper.Span[..Count];

    public ReadOnlySpan<double> this[int row] => _matrix[row];

    public double Norm(int row) => _norms.Span[row];

    public void Clear() => Count = 0;

    public void Add(ReadOnlySpan<double> row, double lower, double upper)
    {
        row.CopyTo(_matrix[Count]);
        (_lower.Span[Count], _upper.Span[Count], _norms.Span[Count]) = (lower, upper, Vectors.Norm(row));
        Count++;
    }

    /// <summary>Computes A x.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> products) => Panels.Dots(_matrix.Rows(Count), x, products);

    /// <summary>By how much a row's product lies above its upper limit or, if negative, below its lower one. Zero within rounding.</summary>
    [MethodImpl(Compile.Hot)]
    public double Excess(int row, ReadOnlySpan<double> x)
    {
        double product = Vectors.Dot(_matrix[row], x), excess = product - Math.Clamp(product, Lower[row], Upper[row]);
        return excess == 0 || Math.Abs(excess) <= RoundingAt(row, x) ? 0 : excess;
    }

    /// <summary>How far a row's product is from one of its limits.</summary>
    public double Room(int row, ReadOnlySpan<double> x, bool isUpper)
    {
        double product = Vectors.Dot(_matrix[row], x), room = isUpper ? Upper[row] - product : product - Lower[row];
        return room <= RoundingAt(row, x) ? 0 : room;
    }

    [MethodImpl(Compile.Hot)]
    public bool Hold(ReadOnlySpan<double> x)
    {
        for (int row = 0; row < Count; row++)
        {
            if (Excess(row, x) != 0)
                return false;
        }

        return true;
    }

    [MethodImpl(Compile.Hot)]
    private double RoundingAt(int row, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> entries = _matrix[row];
        double size = Spill * Norm(row) * Vectors.MaxMagnitude(x);
        for (int i = 0; i < entries.Length; i++)
            size += Math.Abs(entries[i] * x[i]);
        return RoundingsAllowed * Rounding.Unit * size;
    }
}
