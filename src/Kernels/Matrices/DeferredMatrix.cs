using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>
/// A <see cref="SymmetricMatrix"/> as a diagonal, plus a triangle and a list of pairs over the indices that updates
/// have touched. An update joins the list. Products only read, and the list is folded into the triangle by
/// batches, at the speed of arithmetic and not of memory. A short solve never touches the triangle.
/// </summary>
internal sealed class DeferredMatrix : SymmetricMatrix
{
    // Half of a column lies across the rows, where each entry costs a cache line.
    private const int RowsPerCheapColumn = 32;

    // New pages of the triangle that may be touched between two looks at the deadline, in entries.
    private const int EntriesClearedAtOnce = 8192;

    private readonly int _size;
    private readonly IDenseAlgebra _algebra;
    private readonly Func<bool> _isInterrupted;

    // An entry moves from here into the triangle with its row, as the two would cancel once updates have shrunk it.
    private readonly Block<double> _diagonal;
    private readonly Support _support;
    private readonly Triangle _triangle;
    private readonly PairList _pairs;
    private readonly Crew _crew;
    private readonly DenseProduct _product;
    private readonly Folding _folding;
    private readonly Block<int> _nonzeros;
    private readonly Block<double> _values;
    private readonly Block<double> _sum;
    private bool _isFolding;

    public DeferredMatrix(Arena arena, int size, IDenseAlgebra algebra, Func<bool> isInterrupted, int threads)
    {
        (_size, _algebra, _isInterrupted) = (size, algebra, isInterrupted);
        _diagonal = arena.Block(size);
        _sum = arena.Block(size);
        _support = new(arena, size);
        _nonzeros = arena.Block<int>(1 + size / RowsPerCheapColumn);
        _values = arena.Block(1 + size / RowsPerCheapColumn);

        // A quarter as many pairs as rows have as many entries as the triangle.
        _pairs = new(arena, size, Math.Max(1, size / 4 / PairList.BatchSize));
        _triangle = new(arena, size);
        _crew = new(arena.IsCountOnly ? 1 : Math.Min(threads, DenseProduct.MostPartsAt(size)));
        _product = new(arena, size, _triangle, _pairs, _crew);
        _folding = new(_triangle, _pairs, _crew, isInterrupted);
    }

    public override void Reset(ReadOnlySpan<double> diagonal)
    {
        Shape.Require(diagonal.Length == _size);
        diagonal.CopyTo(_diagonal.Span);
        _support.Clear();
        _triangle.Clear();
        _pairs.Clear();
        _isFolding = false;
    }

    [MethodImpl(Compile.Hot)]
    public override bool Add(ReadOnlySpan<double> s, ReadOnlySpan<double> u)
    {
        Shape.Require(s.Length == _size && u.Length == _size);
        _isFolding = (_isFolding || IsFoldDue()) && !(TryGrowTriangle() && _folding.TryFinish());
        if (_isFolding)
            return false;

        _support.Admit(s);
        _support.Admit(u);
        _pairs.Append(_support.Count, out Span<double> placedS, out Span<double> placedU);
        _support.Gather(s, placedS);
        _support.Gather(u, placedU);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public override void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        Vectors.Multiply(_diagonal.Span, x, result);
        if (IsSparse(x, out int count))
        {
            for (int k = 0; k < count; k++)
                _values[k] = x[_nonzeros[k]];
            AddColumns(count, result);
        }
        else
        {
            _support.Gather(x, _product.X);
            _support.AddScattered(_product.Compute(_support.Count), result);
        }
    }

    public override void Multiply(ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        Shape.Require(rows.Height == results.Height);
        bool isBlock = _support.IsInOrder && _triangle.Height == _size && HasDenseRow(rows);
        if (isBlock)
            _algebra.Multiply(_triangle.Entries, rows, results);
        for (int k = 0; k < rows.Height; k++)
        {
            if (!isBlock)
                Multiply(rows.GetRowSpan(k), results.GetRowSpan(k));
            for (int batch = 0; isBlock && batch < _pairs.Batches; batch++)
                _pairs.AddProduct(batch, rows.GetRowSpan(k), results.GetRowSpan(k));
        }
    }

    public override void ReadColumn(int index, Span<double> column)
    {
        Shape.Require((uint)index < (uint)_size && column.Length == _size);
        column.Clear();
        column[index] = _diagonal.Span[index];
        (_nonzeros[0], _values[0]) = (index, 1);
        AddColumns(1, column);
    }

    public override void Isolate(int index, double diagonal)
    {
        Shape.Require((uint)index < (uint)_size);
        int place = _support.PlaceOf(index);
        _pairs.Isolate(place);
        if (place < _triangle.Height)
            _triangle.Isolate(place, diagonal);
        else
            _diagonal.Span[index] = diagonal;
    }

    public override void ScaleAndShift(double factor, ReadOnlySpan<double> diagonal)
    {
        Vectors.AddScaled(diagonal, factor, _diagonal.Span, _diagonal.Span);
        _pairs.Scale(factor);
        for (int place = 0; place < _triangle.Height; place++)
            _triangle.ScaleAndShift(place, factor, TakeDiagonal(place));
    }

    public override void Dispose()
    {
        _crew.Dispose();
        base.Dispose();
    }

    /// <summary>Whether the list ends with a whole batch, and costs a product more than the rows that a fold would add.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsFoldDue()
    {
        long rows = _support.Count, written = _triangle.Height;
        return _pairs.Count % PairList.BatchSize == 0 && (_pairs.IsFull || 2 * _pairs.Entries > (rows * rows) - (written * written));
    }

    [MethodImpl(Compile.Hot)]
    private bool TryGrowTriangle()
    {
        for (int cleared = 0; _triangle.Height < _support.Count; cleared += _triangle.Height)
        {
            if (cleared >= EntriesClearedAtOnce)
            {
                cleared = 0;
                if (_isInterrupted())
                    return false;
            }

            _triangle.Append(TakeDiagonal(_triangle.Height));
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private double TakeDiagonal(int place)
    {
        ref double entry = ref _diagonal.Span[_support.IndexAt(place)];
        (double taken, entry) = (entry, 0);
        return taken;
    }

    /// <summary>Whether columns are the cheaper way to a product. Their indices are then in <see cref="_nonzeros"/>.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsSparse(ReadOnlySpan<double> x, out int count)
    {
        count = Vectors.FindNonzeros(x, _nonzeros.Span);
        return count <= _nonzeros.Span.Length;
    }

    private bool HasDenseRow(ReadOnlySpan2D<double> rows)
    {
        for (int k = 0; k < rows.Height; k++)
        {
            if (!IsSparse(rows.GetRowSpan(k), out _))
                return true;
        }

        return false;
    }

    /// <summary>Adds the columns of the triangle and the list that <see cref="_nonzeros"/> names, weighted by <see cref="_values"/>.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddColumns(int count, Span<double> result)
    {
        Span<int> places = _nonzeros.Span[..count];
        Span<double> sum = _sum.Span[.._support.Count];
        sum.Clear();
        for (int k = 0; k < count; k++)
        {
            places[k] = _support.PlaceOf(_nonzeros[k]);
            if (places[k] < _triangle.Height)
                _triangle.AddColumn(places[k], _values[k], sum);
        }

        _pairs.AddProduct(places, _values.Span, sum);
        _support.AddScattered(sum, result);
    }
}
