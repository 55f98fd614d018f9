using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>Seeded data of one size, laid out as the solver lays it out.</summary>
internal sealed class Operands
{
    public const int Gradients = 100, Updates = Symmetric.FoldedPairs;

    private readonly int _n;
    private readonly Panel _g, _s, _u, _images, _gram, _w, _matrix, _factor;
    private readonly Block<double> _x, _y, _weights;

    public Operands(int n)
    {
        Arena arena = new();
        Random random = new(1);
        Panel Draw(int height, int width, double scale)
        {
            Panel panel = arena.Panel(height, width);
            for (int i = 0; i < height; i++)
            {
                Span<double> row = panel[i];
                for (int j = 0; j < width; j++)
                    row[j] = scale * (random.NextDouble() - 0.5);
            }

            return panel;
        }

        _n = n;
        (_g, _s, _u, _images, _gram) = (Draw(Gradients, n, 1), Draw(Updates, n, 0.01), Draw(Updates, n, 0.01), Draw(Gradients, n, 0), Draw(Gradients, Gradients, 0));
        (_w, _matrix, _factor) = (Draw(n, n, 0), Draw(n, n, 1.0 / n), Draw(n, n, 0));
        (_x, _y, _weights) = (arena.Block(n), arena.Block(n), arena.Block(Gradients));
        Draw(1, n, 1)[0].CopyTo(X);
        Draw(1, Gradients, 1)[0].CopyTo(Weights);
        Y.Clear();
        for (int i = 0; i < n; i++)
            _matrix[i][i] = 1;
        CopyRows(_matrix, _factor, 0);
        new ManagedAlgebra().Factor(_factor.Square(n));
        SetWToMatrix();
    }

    public int N => _n;

    public Span2D<double> G => _g.Rows(Gradients);

    public Span2D<double> S => _s.Rows(Updates);

    public Span2D<double> U => _u.Rows(Updates);

    public Span2D<double> Images => _images.Rows(Gradients);

    public Span2D<double> Gram => _gram.Rows(Gradients);

    /// <summary>The triangle that operations work on.</summary>
    public Span2D<double> W => _w.Square(_n);

    public Span<double> X => _x.Span;

    public Span<double> Y => _y.Span;

    public Span<double> Weights => _weights.Span;

    /// <summary>Makes W positive definite.</summary>
    public void SetWToMatrix() => CopyRows(_matrix, _w, 0);

    public void SetWToFactor() => CopyRows(_factor, _w, 0);

    /// <summary>Undoes an append to a W that was the factor.</summary>
    public void SetLastRowToMatrix() => CopyRows(_matrix, _w, _n - 1);

    /// <summary>Everything that an operation can write.</summary>
    public double[] Outputs() =>
        [.. Y, .. Images.ToArray().Cast<double>(), .. Gram.ToArray().Cast<double>(), .. Enumerable.Range(0, _n).SelectMany(i => _w[i][..(i + 1)].ToArray())];

    private void CopyRows(Panel source, Panel destination, int first)
    {
        for (int i = first; i < _n; i++)
            source[i][..(i + 1)].CopyTo(destination[i]);
    }
}
