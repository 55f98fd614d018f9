namespace GradientSampling;

/// <summary>
/// Bounds and linear rows as the subproblem sees them from a centre. Each side of each is a wall a'd ≤ room for the step d.
/// Limit k is variable k's bound, or row k - n. Its upper side is wall 2k, and its lower side wall 2k + 1.
/// </summary>
internal sealed class Walls(Arena arena, int dimension, Box box, LinearRows? rows, Block<double> units)
{
    // A step is known to this share of its length, in units.
    private const double StepRounding = 1e-14;

    private readonly Block<double> _rooms = arena.Block((int)Math.Min(int.MaxValue, 2L * (dimension + (long)(rows?.Capacity ?? 0))));
    private readonly Block<double> _products = arena.Block(rows?.Capacity ?? 0);
    private readonly Block<double> _norms = arena.Block(rows?.Capacity ?? 0);
    private int _bounds;
    private int _rows;

    public bool IsEmpty => _bounds + _rows == 0;

    public static int LimitOf(int wall) => wall >> 1;

    /// <summary>1 for an upper side, and -1 for a lower one.</summary>
    public static int SignOf(int wall) => 1 - (2 * (wall & 1));

    /// <summary>Measures the room from a centre.</summary>
    /// <param name="x">The centre.</param>
    /// <param name="withBounds">False leaves the bounds to the caller.</param>
    public void MoveTo(ReadOnlySpan<double> x, bool withBounds)
    {
        Span<double> rooms = _rooms.Span;
        (_bounds, _rows) = (withBounds && box.IsBounded ? dimension : 0, rows?.Count ?? 0);
        for (int i = 0; i < _bounds; i++)
            (rooms[2 * i], rooms[(2 * i) + 1]) = (box.Upper[i] - x[i], x[i] - box.Lower[i]);
        for (int row = 0; row < _rows; row++)
        {
            // Rounding must not set redundant rows against each other, so no wall pushes the centre away.
            double product = Vectors.Dot(rows![row], x), width = rows.Upper[row] - rows.Lower[row];
            rooms[2 * (dimension + row)] = Math.Clamp(rows.Upper[row] - product, 0, width);
            rooms[(2 * (dimension + row)) + 1] = Math.Clamp(product - rows.Lower[row], 0, width);
            _norms.Span[row] = LengthInUnits(rows[row]);
        }
    }

    /// <summary>Puts a step's end exactly on the bounds that carry weight, which rounding would leave it just short of.</summary>
    public void Snap(ReadOnlySpan<int> support, Span<double> x)
    {
        for (int k = 0; k < support.Length && _bounds > 0; k++)
        {
            if (support[k] < 0 && LimitOf(~support[k]) is int i && i < dimension)
                x[i] = SignOf(~support[k]) > 0 ? box.Upper[i] : box.Lower[i];
        }
    }

    public double Room(int wall) => LimitOf(wall) < _bounds || (uint)(LimitOf(wall) - dimension) < _rows ? _rooms.Span[wall] : double.PositiveInfinity;

    /// <summary>Whether the wall and its opposite side leave no room, so that its weight may have either sign.</summary>
    public bool IsEquation(int wall) => Room(wall) == 0 && Room(wall ^ 1) == 0;

    public double Dot(int wall, ReadOnlySpan<double> x) =>
        SignOf(wall) * (LimitOf(wall) < dimension ? x[LimitOf(wall)] : Vectors.Dot(rows![LimitOf(wall) - dimension], x));

    public void AddTo(Span<double> sum, double weight, int wall)
    {
        if (LimitOf(wall) < dimension)
            sum[LimitOf(wall)] += SignOf(wall) * weight;
        else
            Vectors.AddScaled(sum, SignOf(wall) * weight, rows![LimitOf(wall) - dimension], sum);
    }

    /// <summary>The wall that the step -reach × image passes farthest, in units; -1 if it passes none by more than rounding.</summary>
    [MethodImpl(Compile.Hot)]
    public int FindMostViolated(ReadOnlySpan<double> image, double reach)
    {
        if (IsEmpty)
            return -1;

        ReadOnlySpan<double> unit = units.Span, rooms = _rooms.Span;
        double farthest = 0;
        for (int i = 0; i < image.Length; i++)
        {
            if (Math.Abs(image[i]) > farthest * unit[i])
                farthest = Math.Abs(image[i]) / unit[i];
        }

        farthest *= StepRounding * reach;
        int worst = -1;
        for (int i = 0; i < _bounds; i++)
            Offer(i, image[i], unit[i], rooms);
        rows?.Multiply(image, _products.Span[.._rows]);
        for (int row = 0; row < _rows; row++)
            Offer(dimension + row, _products.Span[row], _norms.Span[row], rooms);
        return worst;

        [MethodImpl(Compile.Inline)]
        void Offer(int limit, double product, double length, ReadOnlySpan<double> rooms)
        {
            int wall = (2 * limit) + (product > 0 ? 1 : 0);
            double beyond = (reach * Math.Abs(product)) - rooms[wall];
            if (beyond > farthest * length)
                (worst, farthest) = (wall, beyond / length);
        }
    }

    private double LengthInUnits(ReadOnlySpan<double> row)
    {
        double largest = 0;
        for (int i = 0; i < row.Length; i++)
            largest = Math.Max(largest, Math.Abs(row[i]) * units.Span[i]);
        return largest;
    }
}
