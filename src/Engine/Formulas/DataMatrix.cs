using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>
/// A matrix of constants that multiplies a vector in a <see cref="Formula"/>: <c>matrix * x</c>.
/// It keeps its own copy of the data, so build it once, outside the formula. Threads may share it.
/// </summary>
public sealed class DataMatrix
{
    // The kernels are fastest along long lines, so a tall matrix is kept by columns and a wide one by rows.
    private readonly Panel _lines;

    /// <summary>Copies a rectangular array.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, or an entry is not finite.</exception>
    public DataMatrix(double[,] entries)
        : this((entries ?? throw new ArgumentNullException(nameof(entries))).AsSpan(), entries.GetLength(1))
    {
    }

    /// <summary>Copies rows that lie one after another.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, its last row is incomplete, or an entry is not finite.</exception>
    public DataMatrix(ReadOnlySpan<double> entries, int columns)
        : this(entries.Length / Math.Max(columns, 1), columns)
    {
        Require.That(entries.Length % columns == 0, entries.Length, $"a multiple of the {columns} columns");
        for (int i = 0; i < Rows; i++)
            SetRow(i, entries.Slice(i * columns, columns));
    }

    /// <summary>Copies an array for each row.</summary>
    /// <exception cref="ArgumentException">The matrix is empty, the rows differ in length, or an entry is not finite.</exception>
    public DataMatrix(IReadOnlyList<double[]> rows)
        : this((rows ?? throw new ArgumentNullException(nameof(rows))).Count, rows is [{ } first, ..] ? first.Length : 0)
    {
        for (int i = 0; i < Rows; i++)
            SetRow(i, rows[i]);
    }

    private DataMatrix(int rows, int columns)
    {
        if (rows < 1 || columns < 1)
            throw new ArgumentException($"The matrix has {rows} rows and {columns} columns; it must have at least one of each.");

        (Rows, Columns) = (rows, columns);
        _lines = new Arena().Panel(Math.Min(rows, columns), Math.Max(rows, columns));
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    private bool IsByColumns => Rows > Columns;

    /// <summary>The product of a matrix and a vector.</summary>
    /// <exception cref="ArgumentException">The vector does not have one entry for each column.</exception>
    public static VarVector operator *(DataMatrix matrix, VarVector v)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (v.Length != matrix.Columns)
            throw new ArgumentException($"The vector has length {v.Length}; it must have one entry for each of the matrix's {matrix.Columns} columns.", nameof(v));

        VarVector result = VarVector.Reserve(matrix.Rows, varies: true);
        result.Values.Clear();
        matrix.AddProduct(v.Values, result.Values);
        result.DependOn(v, LinearMap.Product(matrix));
        return result;
    }

    /// <summary>result += A x.</summary>
    internal void AddProduct(ReadOnlySpan<double> x, Span<double> result) => Multiply(IsByColumns, x, result);

    /// <summary>result += A'x.</summary>
    internal void AddTransposedProduct(ReadOnlySpan<double> x, Span<double> result) => Multiply(!IsByColumns, x, result);

    [MethodImpl(Compile.Hot)]
    private void Multiply(bool combinesLines, ReadOnlySpan<double> x, Span<double> result)
    {
        if (combinesLines)
        {
            Panels.AddCombination(_lines.Rows(_lines.Height), x, result);
            return;
        }

        const int Batch = 64;
        Span<double> dots = stackalloc double[Batch];
        for (int first = 0; first < result.Length; first += Batch)
        {
            int count = Math.Min(Batch, result.Length - first);
            Panels.Dots(_lines.Rows(first, count), x, dots[..count]);
            Vectors.AddScaled(result.Slice(first, count), 1, dots[..count], result.Slice(first, count));
        }
    }

    private void SetRow(int i, ReadOnlySpan<double> row)
    {
        if (row.Length != Columns)
            throw new ArgumentException($"Row {i} has length {row.Length}; it must have that of row 0, {Columns}.");

        for (int j = 0; j < row.Length; j++)
        {
            if (!double.IsFinite(row[j]))
                throw new ArgumentException(FormattableString.Invariant($"The entry in row {i}, column {j} is {row[j]}; it must be finite."));
            (IsByColumns ? ref _lines[j][i] : ref _lines[i][j]) = row[j];
        }
    }
}
