using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>The kernels as one would write them from a dot product and a scaled sum.</summary>
internal abstract class RowByRow(string name) : Contender(name), IDenseAlgebra
{
    public override IDenseAlgebra Algebra => this;

    public override void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int k = 0; k < rows.Height; k++)
            result[k] = Dot(rows.GetRowSpan(k), x);
    }

    public override void Combine(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (int k = 0; k < rows.Height; k++)
            AddScaled(weights[k], rows.GetRowSpan(k), result);
    }

    public override void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < w.Height; i++)
        {
            ReadOnlySpan<double> row = w.GetRowSpan(i);
            result[i] = Dot(row[..(i + 1)], x[..(i + 1)]);
            AddScaled(x[i], row[..i], result[..i]);
        }
    }

    public override void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < w.Height; i++)
            UpdateRow(w.GetRowSpan(i)[..(i + 1)], s, u);
        Multiply(w, x, result);
    }

    public override void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u)
    {
        for (int i = 0; i < w.Height; i++)
        {
            for (int k = 0; k < s.Height; k++)
                UpdateRow(w.GetRowSpan(i)[..(i + 1)], s.GetRowSpan(k), u.GetRowSpan(k));
        }
    }

    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        for (int k = 0; k < rows.Height; k++)
            Multiply(w, rows.GetRowSpan(k), results.GetRowSpan(k));
    }

    public void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result)
    {
        for (int i = 0; i < left.Height; i++)
            Dots(right, left.GetRowSpan(i), result.GetRowSpan(i));
    }

    public int Factor(Span2D<double> matrix)
    {
        for (int i = 0; i < matrix.Height; i++)
        {
            Span<double> row = matrix.GetRowSpan(i);
            for (int j = 0; j < i; j++)
                row[j] = (row[j] - Dot(row[..j], matrix.GetRowSpan(j)[..j])) / matrix[j, j];
            row[i] = Math.Sqrt(row[i] - Dot(row[..i], row[..i]));
            if (!(row[i] > 0))
                return i;
        }

        return matrix.Height;
    }

    protected abstract double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    /// <summary>y += a x.</summary>
    protected abstract void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y);

    private void UpdateRow(Span<double> row, ReadOnlySpan<double> s, ReadOnlySpan<double> u)
    {
        AddScaled(s[row.Length - 1], u[..row.Length], row);
        AddScaled(u[row.Length - 1], s[..row.Length], row);
    }
}
