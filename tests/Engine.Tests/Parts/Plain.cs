namespace GradientSampling.Tests;

/// <summary>Textbook linear algebra on arrays, as the reference for the engine's.</summary>
internal static class Plain
{
    public static double Dot(double[] x, double[] y) => x.Zip(y, (a, b) => a * b).Sum();

    public static double[] Times(double[][] matrix, double[] x) => [.. matrix.Select(row => Dot(row, x))];

    public static double[] Combine(double[][] columns, double[] weights) =>
        Tabulate(columns[0].Length, i => columns.Select((column, k) => weights[k] * column[i]).Sum());

    public static double[][] Matrix(int size, Func<int, int, double> entry) => [.. Enumerable.Range(0, size).Select(i => Tabulate(size, j => entry(i, j)))];

    /// <summary>(I - s v' / s'v) W (I - v s' / s'v) + s s' / s'v.</summary>
    public static double[][] Bfgs(double[][] w, double[] s, double[] v)
    {
        double[] wv = Times(w, v);
        double sv = Dot(s, v), vwv = Dot(v, wv);
        return Matrix(s.Length, (i, j) => w[i][j] + ((((1 + (vwv / sv)) * s[i] * s[j]) - (s[i] * wv[j]) - (wv[i] * s[j])) / sv));
    }

    /// <summary>W + weight z z'.</summary>
    public static double[][] Stretch(double[][] w, double[] z, double weight) => Matrix(z.Length, (i, j) => w[i][j] + (weight * z[i] * z[j]));

    /// <summary>Elimination with exchanges of rows.</summary>
    /// <returns>The solution, or null if a pivot's magnitude is not above the least one.</returns>
    public static double[]? Solve(double[][] matrix, double[] right, double leastPivot) => Eliminate(matrix, right, (rows, k) =>
    {
        int largest = Enumerable.Range(k, rows.Length - k).MaxBy(i => Math.Abs(rows[i][k]));
        (rows[k], rows[largest]) = (rows[largest], rows[k]);
        return Math.Abs(rows[k][k]) > leastPivot;
    });

    /// <summary>Elimination without exchanges, whose pivots are all positive just if a symmetric matrix is positive definite.</summary>
    /// <returns>The solution, or null if a pivot is not above the least one.</returns>
    public static double[]? SolveDefinite(double[][] matrix, double[] right, double leastPivot) => Eliminate(matrix, right, (rows, k) => rows[k][k] > leastPivot);

    public static void AssertClose(double[] expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
            Assert.Equal(expected[i], actual[i], tolerance);
    }

    private static double[]? Eliminate(double[][] matrix, double[] right, Func<double[][], int, bool> tryPivot)
    {
        int n = right.Length;
        double[][] rows = [.. matrix.Select((row, i) => row.Append(right[i]).ToArray())];
        for (int k = 0; k < n; k++)
        {
            if (!tryPivot(rows, k))
                return null;
            foreach (double[] row in rows.Where(row => row != rows[k]))
            {
                double factor = row[k] / rows[k][k];
                for (int j = k; j <= n; j++)
                    row[j] -= factor * rows[k][j];
            }
        }

        return Tabulate(n, i => rows[i][n] / rows[i][i]);
    }
}
