using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>
/// The block operations. Each row of an operand is one vector. A symmetric matrix or a factor is its
/// lower triangle: what lies above never influences a result and may be overwritten. A result must
/// not overlap an input.
/// </summary>
internal interface IDenseAlgebra
{
    /// <summary>results[k] = W rows[k].</summary>
    void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results);

    /// <summary>result[i, j] = left[i]'right[j].</summary>
    void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result);

    /// <summary>Replaces a symmetric matrix by its Cholesky factor.</summary>
    /// <returns>How many leading rows are valid: all, unless a pivot was not positive. The other rows are lost.</returns>
    int Factor(Span2D<double> matrix);
}
