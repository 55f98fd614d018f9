using CommunityToolkit.HighPerformance;

namespace GradientSampling;

/// <summary>
/// Full BFGS on the Cholesky factor L of W's inverse. Updates cost several times more than on W, but W
/// stays definite up to the square of the condition number at which it would otherwise fail.
/// </summary>
internal sealed class FactoredInverseHessian(Arena arena, int dimension) : InverseHessian(arena, dimension)
{
    // A variable that is held still has a row and column of the identity.
    private readonly Panel _factor = arena.Panel(dimension, dimension);
    private readonly Block<double> _p = arena.Block(dimension);
    private readonly Block<double> _q = arena.Block(dimension);
    private readonly Block<double> _scratch = arena.Block(2 * dimension);

    private int Dimension => _factor.Height;

    private Span2D<double> Factor => _factor.Square(Dimension);

    [MethodImpl(Compile.Hot)]
    public override void Apply(ReadOnlySpan<double> vector, Span<double> image)
    {
        ToBasis(vector, image);
        FromBasis(image);
    }

    /// <summary>Replaces coefficients in the basis that W makes orthonormal by the step that they make: solves with L'.</summary>
    public void FromBasis(Span<double> step) => Cholesky.SolveUpper(Factor, step);

    /// <summary>The gradient that has these slopes along the basis: multiplies by L.</summary>
    public void GradientOf(ReadOnlySpan<double> slopes, Span<double> gradient)
    {
        for (int i = 0; i < Dimension; i++)
            gradient[i] = Vectors.Dot(_factor[i][..(i + 1)], slopes[..(i + 1)]);
    }

    /// <summary>How large an entry of a gradient can be if its W-norm is 1.</summary>
    public double Stiffness(int index) => Vectors.Norm(_factor[index][..(index + 1)]);

    // With H the inverse of W, H += v v' / s'v - Hs s'H / s'Hs. Adding first keeps H definite on the way.
    [MethodImpl(Compile.Hot)]
    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        Span<double> p = _p.Span, hs = _q.Span;
        Cholesky.MultiplyUpper(Factor, s, p);
        double sv = Vectors.Dot(s, v), shs = Vectors.Dot(p, p);
        GradientOf(p, hs);
        ToBasis(v, p);
        double vwv = Vectors.Dot(p, p), left = sv / shs * (sv / (sv + vwv));
        if (!IsCurvature(sv) || !IsCurvature(shs) || !IsCurvature(left) || !double.IsFinite(vwv / sv))
            return;

        Cholesky.Modify(Factor, p, 1 / sv, 1 + (vwv / sv), _scratch.Span);
        ToBasis(hs, p);
        Cholesky.Modify(Factor, p, -1 / shs, left, _scratch.Span);
    }

    [MethodImpl(Compile.Hot)]
    public override bool TryStretch(ReadOnlySpan<double> z, double weight)
    {
        Span<double> p = _p.Span;
        Cholesky.MultiplyUpper(Factor, z, p);
        double growth = 1 + (weight * Vectors.Dot(p, p));
        if (!IsCurvature(growth))
            return false;

        Cholesky.Modify(Factor, p, -weight / growth, 1 / growth, _scratch.Span);
        return true;
    }

    // Striking a row and column from the inverse of W conditions on the variable, so one method serves both.
    public override void Isolate(int index, double diagonal)
    {
        Span<double> p = _p.Span;
        p.Clear();
        for (int row = index + 1; row < Dimension; row++)
            (p[row], _factor[row][index]) = (_factor[row][index], 0);
        SetDiagonal(index, diagonal);
        Cholesky.SolveLower(Factor, p);
        Cholesky.Modify(Factor, p, 1, 1 + Vectors.Dot(p, p), _scratch.Span);
    }

    protected override void ForgetUpdates()
    {
        for (int i = 0; i < Dimension; i++)
            SetDiagonal(i, Initial[i]);
    }

    /// <summary>A gradient's slopes along the basis: solves with L.</summary>
    [MethodImpl(Compile.Hot)]
    private void ToBasis(ReadOnlySpan<double> gradient, Span<double> slopes)
    {
        ReadOnlySpan<double> initial = Initial;
        for (int i = 0; i < gradient.Length; i++)
            slopes[i] = initial[i] == 0 ? 0 : gradient[i];
        Cholesky.SolveLower(Factor, slopes);
    }

    private void SetDiagonal(int index, double diagonal)
    {
        Initial[index] = diagonal;
        _factor[index][..index].Clear();
        _factor[index][index] = diagonal == 0 ? 1 : 1 / Math.Sqrt(diagonal);
    }
}
