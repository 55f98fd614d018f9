using CommunityToolkit.HighPerformance;

namespace GradientSampling.Problems;

/// <summary>The largest eigenvalue of a small matrix of ones, to which x[i] is added at (i, i + 1) and (i + 1, i), cyclically.</summary>
internal static class CycleEigenvalue
{
    /// <summary>Jacobi's method converges quadratically, and needs about seven at these sizes.</summary>
    private const int Sweeps = 12;

    public static double Largest(ReadOnlySpan<double> x, Span<double> g)
    {
        int n = x.Length;
        Span<double> matrixEntries = stackalloc double[n * n], vectorEntries = stackalloc double[n * n];
        Span2D<double> matrix = matrixEntries.AsSpan2D(n, n), vectors = vectorEntries.AsSpan2D(n, n);
        matrix.Fill(1);
        for (int i = 0; i < n; i++)
        {
            matrix[i, (i + 1) % n] = matrix[(i + 1) % n, i] = 1 + x[i];
            vectors[i, i] = 1;
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int p = 0; p < n; p++)
            {
                for (int q = p + 1; q < n; q++)
                    Annihilate(matrix, vectors, p, q);
            }
        }

        int top = 0;
        for (int i = 1; i < n; i++)
            top = matrix[i, i] > matrix[top, top] ? i : top;
        for (int i = 0; i < n; i++)
            g[i] = 2 * vectors[i, top] * vectors[(i + 1) % n, top];
        return matrix[top, top];
    }

    private static void Annihilate(Span2D<double> matrix, Span2D<double> vectors, int p, int q)
    {
        if (Math.Abs(matrix[p, q]) <= 1e-18)
            return;

        (double sin, double cos) = Math.SinCos(Math.Atan(2 * matrix[p, q] / (matrix[q, q] - matrix[p, p])) / 2);
        for (int k = 0; k < matrix.Height; k++)
        {
            Rotate(ref matrix[k, p], ref matrix[k, q], sin, cos);
            Rotate(ref vectors[k, p], ref vectors[k, q], sin, cos);
        }

        for (int k = 0; k < matrix.Height; k++)
            Rotate(ref matrix[p, k], ref matrix[q, k], sin, cos);
        matrix[p, q] = matrix[q, p] = 0;
    }

    private static void Rotate(ref double a, ref double b, double sin, double cos) => (a, b) = (cos * a - sin * b, sin * a + cos * b);
}
