namespace GradientSampling;

/// <summary>
/// Full BFGS on the Cholesky factor L of W's inverse, as Dennis and Schnabel give it. Updates cost several times
/// more than on W, but W stays definite up to the square of the condition number at which it would otherwise fail.
/// </summary>
internal sealed class FactoredInverseHessian(Arena arena, int dimension) : InverseHessian(arena, dimension)
{
    // Row j is column j of L, so that rotations run along memory. A variable that is held still has a 1 in its place.
    private readonly Panel _columns = arena.Panel(dimension, dimension);
    private readonly Block _left = arena.Block(dimension);
    private readonly Block _right = arena.Block(dimension);

    private int Dimension => _columns.Height;

    public override void Apply(ReadOnlySpan<double> vector, Span<double> image)
    {
        vector.CopyTo(image);
        ToBasis(image);
        FromBasis(image);
    }

    /// <summary>Replaces a gradient by its slopes along a basis that W makes orthonormal: solves with L.</summary>
    [MethodImpl(Compile.Hot)]
    private void ToBasis(Span<double> gradient)
    {
        for (int j = 0; j < Dimension; j++)
        {
            gradient[j] = Initial[j] == 0 ? 0 : gradient[j] / _columns[j][j];
            Vectors.AddScaled(gradient[(j + 1)..], -gradient[j], _columns[j][(j + 1)..], gradient[(j + 1)..]);
        }
    }

    /// <summary>Replaces coefficients in that basis by the step that they make: solves with L'.</summary>
    [MethodImpl(Compile.Hot)]
    public void FromBasis(Span<double> step)
    {
        for (int j = Dimension - 1; j >= 0; j--)
            step[j] = (step[j] - Vectors.Dot(_columns[j][(j + 1)..], step[(j + 1)..])) / _columns[j][j];
    }

    /// <summary>The gradient that has these slopes along the basis: multiplies by L.</summary>
    public void GradientOf(ReadOnlySpan<double> slopes, Span<double> gradient) => Panels.Combine(_columns.Rows(Dimension), slopes, gradient);

    // With w the unit vector along L's, the new inverse of W is J J' for J = L + (v / sqrt(s'v) - L w) w'.
    [MethodImpl(Compile.Hot)]
    public override void Update(ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        Span<double> w = _right.Span, change = _left.Span;
        Panels.Dots(_columns.Rows(Dimension), s, w);
        double sv = Vectors.Dot(s, v), norm = Vectors.Norm(w);
        if (!IsCurvature(sv) || !IsCurvature(norm))
            return;

        Vectors.Scale(1 / norm, w, w);
        GradientOf(w, change);
        for (int i = 0; i < Dimension; i++)
            change[i] = Initial[i] == 0 ? 0 : (v[i] / Math.Sqrt(sv)) - change[i];

        // Rotations gather w into its first entry, so that the change touches one column; more restore the triangle.
        for (int j = Dimension - 2; j >= 0; j--)
            w[j] = Rotate(_columns[j][j..], _columns[j + 1][j..], w[j], w[j + 1]);
        Vectors.AddScaled(_columns[0], w[0], change, _columns[0]);
        for (int j = 0; j < Dimension - 1; j++)
            Annihilate(_columns[j][j..], _columns[j + 1][j..]);
    }

    // Striking a row and column from the inverse of W conditions on the variable, so one method serves both.
    public override void Isolate(int index, double diagonal)
    {
        Span<double> column = _columns[index];
        for (int j = 0; j <= index; j++)
            _columns[j][index] = 0;
        for (int j = index + 1; j < Dimension; j++)
            Annihilate(_columns[j][j..], column[j..]);
        SetDiagonal(index, diagonal);
    }

    protected override void ForgetUpdates()
    {
        for (int j = 0; j < Dimension; j++)
        {
            _columns[j].Clear();
            SetDiagonal(j, Initial[j]);
        }
    }

    /// <summary>Rotates two columns so that the second one's first entry becomes zero.</summary>
    private static void Annihilate(Span<double> kept, Span<double> other)
    {
        Rotate(kept, other, kept[0], other[0]);
        other[0] = 0;
    }

    /// <summary>Applies to two columns the Givens rotation that turns (a, b) into (r, 0).</summary>
    /// <returns>r.</returns>
    [MethodImpl(Compile.Hot)]
    private static double Rotate(Span<double> first, Span<double> second, double a, double b)
    {
        if (b == 0)
            return a;

        double r = double.Hypot(a, b), cosine = a / r, sine = b / r;
        for (int i = 0; i < first.Length; i++)
            (first[i], second[i]) = ((cosine * first[i]) + (sine * second[i]), (cosine * second[i]) - (sine * first[i]));
        return r;
    }

    private void SetDiagonal(int index, double diagonal)
    {
        Initial[index] = diagonal;
        _columns[index][index] = diagonal == 0 ? 1 : 1 / Math.Sqrt(diagonal);
    }
}
