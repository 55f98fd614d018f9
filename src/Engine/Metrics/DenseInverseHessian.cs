using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>Full BFGS. Each update is W += s u' + u s', and one that the deadline cuts short is skipped.</summary>
internal sealed class DenseInverseHessian(Arena arena, int dimension, IDenseAlgebra algebra, Budget budget, int threads = 1)
    : InverseHessian(arena, dimension), IDisposable
{
    private readonly SymmetricMatrix _matrix = SymmetricMatrix.Create(arena, dimension, algebra, budget.IsInterrupted, threads);
    private readonly Block<double> _product = arena.Block(dimension);
    private readonly Block<double> _u = arena.Block(dimension);

    [MethodImpl(Compile.Hot)]
    public override void Apply(ReadOnlySpan<double> vector, Span<double> image) => _matrix.Multiply(vector, image);

    public override void Apply(Span2D<double> vectors, Span2D<double> images) => _matrix.Multiply(vectors, images);

    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        Apply(v, _product.Span);
        TryAddPair(s, v, _product.Span);
    }

    // One product serves both ends: W v = W g+ - W g, and the update's effect on W g+ is two dot products.
    [MethodImpl(Compile.Hot)]
    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v, ReadOnlySpan<double> gradient, Span<double> image)
    {
        Span<double> wv = _product.Span;
        image.CopyTo(wv);
        Apply(gradient, image);
        Vectors.AddScaled(image, -1, wv, wv);
        if (!TryAddPair(s, v, wv))
            return;

        Vectors.AddScaled(image, Vectors.Dot(_u.Span, gradient), s, image);
        Vectors.AddScaled(image, Vectors.Dot(s, gradient), _u.Span, image);
    }

    [MethodImpl(Compile.Hot)]
    public override bool TryStretch(ReadOnlySpan<double> z, double weight)
    {
        Vectors.Scale(weight / 2, z, _u.Span);
        return _matrix.Add(z, _u.Span);
    }

    public override void Isolate(int index, double diagonal) => _matrix.Isolate(index, diagonal);

    // The Schur complement of the variable's entry is the inverse of the Hessian of the other variables.
    public override void Condition(int index)
    {
        Span<double> column = _product.Span;
        _matrix.ReadColumn(index, column);
        if (IsCurvature(column[index]))
        {
            Vectors.Scale(-0.5 / column[index], column, _u.Span);
            _matrix.Add(column, _u.Span);
        }

        Isolate(index, 0);
    }

    /// <summary>Takes another metric's value, or starts afresh if the deadline cuts that short.</summary>
    public void CopyFrom(Metric other)
    {
        Span<double> unit = _u.Span, row = _product.Span;
        unit.Clear();
        _matrix.Reset(unit);
        for (int i = 0; i < unit.Length; i++)
        {
            unit[i] = 1;
            other.Apply(unit, row);

            // The update also adds the row as a column, and the two meet on the diagonal.
            row[i] /= 2;
            row[(i + 1)..].Clear();
            if (!_matrix.Add(unit, row))
            {
                ForgetUpdates();
                return;
            }

            unit[i] = 0;
        }
    }

    /// <summary>Replaces W by factor W + a diagonal matrix.</summary>
    public void Loosen(double factor, ReadOnlySpan<double> diagonal) => _matrix.ScaleAndShift(factor, diagonal);

    /// <summary>Ends the threads. A solve under way goes on without them.</summary>
    public void Dispose() => _matrix.Dispose();

    protected override void ForgetUpdates() => _matrix.Reset(Initial);

    [MethodImpl(Compile.Hot)]
    private bool TryAddPair(ReadOnlySpan<double> s, ReadOnlySpan<double> v, ReadOnlySpan<double> wv)
    {
        double sv = Vectors.Dot(s, v);
        double factor = (1 + (Vectors.Dot(v, wv) / sv)) / 2;
        if (!IsCurvature(sv) || !double.IsFinite(factor))
            return false;

        // u = ((1 + v'Wv / s'v) s / 2 - Wv) / s'v
        Span<double> u = _u.Span;
        Vectors.AddScaled(wv, -factor, s, u);
        Vectors.Scale(-1 / sv, u, u);
        return _matrix.Add(s, u);
    }
}
