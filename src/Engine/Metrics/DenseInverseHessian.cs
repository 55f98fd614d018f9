using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>
/// Full BFGS. Each update is W += s u' + u s'. The first ones stay in a list beside the diagonal, which is
/// exact and keeps short solves from touching n² memory. When the list is full it is folded into one
/// triangle, and from then on each update waits to be fused with the next product.
/// </summary>
internal sealed class DenseInverseHessian : InverseHessian
{
    // Work done between two looks at the deadline, in entries of the triangle.
    private const int EntriesClearedAtOnce = 32_768;
    private const int PairsFoldedAtOnce = 16;

    private readonly int _dimension;
    private readonly IDenseAlgebra _algebra;
    private readonly Budget _budget;
    private readonly Panel _triangle;
    private readonly Panel _s;
    private readonly Panel _u;
    private readonly Block _scratch;
    private int _pairs;
    private int _rowsWritten;

    public DenseInverseHessian(Arena arena, int dimension, IDenseAlgebra algebra, Budget budget)
        : base(arena, dimension)
    {
        _dimension = dimension;
        _algebra = algebra;
        _budget = budget;
        _triangle = arena.Panel(dimension, dimension);

        // A product reads n/4 pairs as fast as the triangle. A small triangle is cheaper from the start.
        int capacity = dimension <= 64 ? 1 : dimension / 4;
        _s = arena.Panel(capacity, dimension);
        _u = arena.Panel(capacity, dimension);
        _scratch = arena.Block(dimension);
    }

    private bool HasTriangle => _rowsWritten == _dimension;

    private Span2D<double> Triangle => _triangle.Rows(_dimension);

    [MethodImpl(Compile.Hot)]
    public override void Apply(ReadOnlySpan<double> vector, Span<double> image)
    {
        if (HasTriangle && _pairs == 1)
        {
            Symmetric.UpdateAndMultiply(Triangle, _s[0], _u[0], vector, image);
            _pairs = 0;
            return;
        }

        if (HasTriangle)
            Symmetric.Multiply(Triangle, vector, image);
        else
            Vectors.Multiply(Initial, vector, image);
        if (_pairs > 0)
            Panels.AddPairProducts(_s.Rows(_pairs), _u.Rows(_pairs), vector, image);
    }

    public override void Apply(Span2D<double> vectors, Span2D<double> images)
    {
        if (HasTriangle && TryFold())
            _algebra.Multiply(Triangle, vectors, images);
        else
            base.Apply(vectors, images);
    }

    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        Apply(v, _scratch.Span);
        TryAddPair(s, v, _scratch.Span);
    }

    // One product serves both ends: W v = W g+ - W g, and the update's effect on W g+ is two dot products.
    [MethodImpl(Compile.Hot)]
    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v, ReadOnlySpan<double> gradient, Span<double> image)
    {
        Span<double> wv = _scratch.Span;
        image.CopyTo(wv);
        Apply(gradient, image);
        Vectors.AddScaled(image, -1, wv, wv);
        if (TryAddPair(s, v, wv))
            Panels.AddPairProducts(_s.Rows(_pairs - 1, 1), _u.Rows(_pairs - 1, 1), gradient, image);
    }

    public override void Isolate(int index, double diagonal)
    {
        Initial[index] = diagonal;
        for (int pair = 0; pair < _pairs; pair++)
            _s[pair][index] = _u[pair][index] = 0;
        if (index >= _rowsWritten)
            return;

        _triangle[index][..index].Clear();
        _triangle[index][index] = diagonal;
        for (int row = index + 1; row < _rowsWritten; row++)
            _triangle[row][index] = 0;
    }

    // The Schur complement of the variable's entry is the inverse of the Hessian of the other variables.
    public override void Condition(int index)
    {
        if (TryMakeRoom())
        {
            Span<double> column = _scratch.Span;
            ReadColumn(index, column);
            if (IsCurvature(column[index]))
            {
                column.CopyTo(_s[_pairs]);
                Vectors.Scale(-0.5 / column[index], column, _u[_pairs++]);
            }
        }

        Isolate(index, 0);
    }

    public void CopyFrom(Metric other)
    {
        Span<double> unit = _scratch.Span;
        unit.Clear();
        for (int row = 0; row < _dimension; row++)
        {
            unit[row] = 1;
            other.Apply(unit, _triangle[row]);
            unit[row] = 0;
        }

        (_pairs, _rowsWritten) = (0, _dimension);
    }

    /// <summary>Replaces W by factor W + shift I.</summary>
    public void Loosen(double factor, double shift)
    {
        for (int pair = 0; pair < _pairs; pair++)
            Vectors.Scale(factor, _u[pair], _u[pair]);
        for (int i = 0; i < _dimension; i++)
            Initial[i] = (factor * Initial[i]) + shift;
        for (int row = 0; row < _rowsWritten; row++)
        {
            Span<double> entries = _triangle[row][..(row + 1)];
            Vectors.Scale(factor, entries, entries);
            entries[row] += shift;
        }
    }

    protected override void ForgetUpdates() => _pairs = _rowsWritten = 0;

    private void ReadColumn(int index, Span<double> column)
    {
        if (HasTriangle)
        {
            _triangle[index][..index].CopyTo(column);
            for (int row = index; row < _dimension; row++)
                column[row] = _triangle[row][index];
        }
        else
        {
            column.Clear();
            column[index] = Initial[index];
        }

        for (int pair = 0; pair < _pairs; pair++)
        {
            Vectors.AddScaled(column, _u[pair][index], _s[pair], column);
            Vectors.AddScaled(column, _s[pair][index], _u[pair], column);
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool TryAddPair(ReadOnlySpan<double> s, ReadOnlySpan<double> v, ReadOnlySpan<double> wv)
    {
        double sv = Vectors.Dot(s, v);
        double factor = (1 + (Vectors.Dot(v, wv) / sv)) / 2;
        if (!IsCurvature(sv) || !double.IsFinite(factor) || !TryMakeRoom())
            return false;

        // u = ((1 + v'Wv / s'v) s / 2 - Wv) / s'v
        Span<double> u = _u[_pairs];
        Vectors.AddScaled(wv, -factor, s, u);
        Vectors.Scale(-1 / sv, u, u);
        s.CopyTo(_s[_pairs++]);
        return true;
    }

    private bool TryMakeRoom() => (_pairs < _s.Height && !(HasTriangle && _pairs > 1)) || TryFold();

    /// <summary>Moves the list into the triangle. If the deadline cuts that short, W is still whole.</summary>
    private bool TryFold()
    {
        for (int cleared = 0; !HasTriangle; _rowsWritten++)
        {
            cleared += _rowsWritten;
            if (cleared > EntriesClearedAtOnce)
            {
                cleared = 0;
                if (_budget.IsInterrupted())
                    return false;
            }

            _triangle[_rowsWritten][.._rowsWritten].Clear();
            _triangle[_rowsWritten][_rowsWritten] = Initial[_rowsWritten];
        }

        while (_pairs > 2)
        {
            if (_budget.IsInterrupted())
                return false;
            int count = Math.Min(_pairs, PairsFoldedAtOnce);
            _pairs -= count;
            _algebra.Update(Triangle, _s.Rows(_pairs, count), _u.Rows(_pairs, count));
        }

        for (; _pairs > 0; _pairs--)
            Symmetric.Update(Triangle, _s[_pairs - 1], _u[_pairs - 1]);
        return true;
    }
}
