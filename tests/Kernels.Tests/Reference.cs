namespace GradientSampling.Kernels.Tests;

/// <summary>The kernels' formulas as scalar loops. A symmetric matrix or a factor is a jagged lower triangle.</summary>
internal static class Reference
{
    public static T[] Tabulate<T>(int length, Func<int, T> entry)
    {
        T[] values = new T[length];
        for (int i = 0; i < length; i++)
            values[i] = entry(i);
        return values;
    }

    public static double[][] Triangle(int n, Func<int, int, double> entry) => Tabulate(n, i => Tabulate(i + 1, j => entry(i, j)));

    /// <summary>Over the length of the shorter.</summary>
    public static double Dot(double[] x, double[] y)
    {
        double sum = 0;
        for (int i = 0; i < Math.Min(x.Length, y.Length); i++)
            sum += x[i] * y[i];
        return sum;
    }

    public static double[] Dots(double[][] rows, double[] x) => Tabulate(rows.Length, k => Dot(rows[k], x));

    public static double[] AddCombination(double[][] rows, double[] weights, double[] start)
    {
        double[] sum = [.. start];
        for (int k = 0; k < rows.Length; k++)
        {
            for (int j = 0; j < rows[k].Length; j++)
                sum[j] += weights[k] * rows[k][j];
        }

        return sum;
    }

    public static double[] Multiply(double[][] w, double[] x) => Tabulate(x.Length, i =>
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++)
            sum += (j <= i ? w[i][j] : w[j][i]) * x[j];
        return sum;
    });

    public static double[][] Update(double[][] w, double[][] s, double[][] u) => Triangle(w.Length, (i, j) =>
    {
        double sum = w[i][j];
        for (int k = 0; k < s.Length; k++)
            sum += s[k][i] * u[k][j] + u[k][i] * s[k][j];
        return sum;
    });

    /// <summary>L L'.</summary>
    public static double[][] Square(double[][] factor) => Triangle(factor.Length, (i, j) => Dot(factor[i], factor[j]));

    public static double[][] Factor(double[][] matrix)
    {
        double[][] factor = Triangle(matrix.Length, (_, _) => 0);
        for (int i = 0; i < matrix.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[i][j] - Dot(factor[i], factor[j]);
                factor[i][j] = j < i ? rest / factor[j][j] : Math.Sqrt(rest);
            }
        }

        return factor;
    }

    public static double[][] Without(double[][] triangle, int index) =>
        Triangle(triangle.Length - 1, (i, j) => triangle[i < index ? i : i + 1][j < index ? j : j + 1]);
}
