using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>The block operations on our own kernels.</summary>
internal sealed class ManagedAlgebra : IDenseAlgebra
{
    public ManagedAlgebra(Arena arena, int dimension)
    {
    }

    public void Update(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u)
    {
        for (int k = 0; k < s.Height; k++)
            Symmetric.Update(w, s.GetRowSpan(k), u.GetRowSpan(k));
    }

    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        for (int k = 0; k < rows.Height; k++)
            Symmetric.Multiply(w, rows.GetRowSpan(k), results.GetRowSpan(k));
    }

    public void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result)
    {
        for (int i = 0; i < left.Height; i++)
            Panels.Dots(right, left.GetRowSpan(i), result.GetRowSpan(i));
    }

    public int Factor(Span2D<double> matrix)
    {
        int valid = 0;
        while (valid < matrix.Height && Cholesky.Append(matrix.Slice(0, 0, valid + 1, valid + 1)) > 0)
            valid++;
        return valid;
    }
}
