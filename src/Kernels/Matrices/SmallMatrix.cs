using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>A <see cref="SymmetricMatrix"/> as a whole triangle. The last update waits to share a pass with the next product.</summary>
internal sealed class SmallMatrix(Arena arena, int size, IDenseAlgebra algebra) : SymmetricMatrix
{
    private readonly Triangle _triangle = new(arena, size);
    private readonly Block<double> _s = arena.Block(size);
    private readonly Block<double> _u = arena.Block(size);
    private bool _isWaiting;

    [MethodImpl(Compile.Hot)]
    public override void Reset(ReadOnlySpan<double> diagonal)
    {
        Shape.Require(diagonal.Length == size);
        _isWaiting = false;
        _triangle.Clear();
        foreach (double entry in diagonal)
            _triangle.Append(entry);
    }

    [MethodImpl(Compile.Hot)]
    public override bool Add(ReadOnlySpan<double> s, ReadOnlySpan<double> u)
    {
        Shape.Require(s.Length == size && u.Length == size);
        Settle();
        s.CopyTo(_s.Span);
        u.CopyTo(_u.Span);
        _isWaiting = true;
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public override void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        if (_isWaiting)
            Symmetric.UpdateAndMultiply(_triangle.Entries, _s.Span, _u.Span, x, result);
        else
            Symmetric.Multiply(_triangle.Entries, x, result);
        _isWaiting = false;
    }

    public override void Multiply(ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        Settle();
        algebra.Multiply(_triangle.Entries, rows, results);
    }

    public override void ReadColumn(int index, Span<double> column)
    {
        Shape.Require(column.Length == size);
        Settle();
        column.Clear();
        _triangle.AddColumn(index, 1, column);
    }

    public override void Isolate(int index, double diagonal)
    {
        _triangle.Isolate(index, diagonal);
        _s.Span[index] = _u.Span[index] = 0;
    }

    public override void ScaleAndShift(double factor, ReadOnlySpan<double> diagonal)
    {
        Shape.Require(diagonal.Length == size);
        Settle();
        for (int row = 0; row < size; row++)
            _triangle.ScaleAndShift(row, factor, diagonal[row]);
    }

    [MethodImpl(Compile.Hot)]
    private void Settle()
    {
        if (_isWaiting)
            Symmetric.Update(_triangle.Entries, _s.Span, _u.Span);
        _isWaiting = false;
    }
}
