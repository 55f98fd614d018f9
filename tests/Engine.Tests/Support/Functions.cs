namespace GradientSampling.Tests;

/// <summary>Objectives with known minima, and ways to disguise them.</summary>
internal static class Functions
{
    /// <summary>The slope of the absolute value, +1 at 0.</summary>
    public static double Sign(double value) => value >= 0 ? 1 : -1;

    public static double[] Filled(int length, double value) => [.. Enumerable.Repeat(value, length)];

    public static double[] Tabulate(int length, Func<int, double> entry) => [.. Enumerable.Range(0, length).Select(entry)];

    /// <summary>|x - 3| + 2 |y + 1|: 5 at the origin, and least at (3, -1).</summary>
    public static double Bowl(ReadOnlySpan<double> x, Span<double> g)
    {
        (g[0], g[1]) = (Sign(x[0] - 3), 2 * Sign(x[1] + 1));
        return Math.Abs(x[0] - 3) + (2 * Math.Abs(x[1] + 1));
    }

    /// <summary>5 |y - x²| + (x - 2)²: 19 at (-1, 3), and least at (2, 4).</summary>
    public static double Valley(ReadOnlySpan<double> x, Span<double> g)
    {
        double height = x[1] - (x[0] * x[0]);
        (g[0], g[1]) = ((-10 * Sign(height) * x[0]) + (2 * (x[0] - 2)), 5 * Sign(height));
        return (5 * Math.Abs(height)) + ((x[0] - 2) * (x[0] - 2));
    }

    /// <summary>The largest |x[i]|; at a tie the first gives the gradient.</summary>
    public static double MaxAbs(ReadOnlySpan<double> x, Span<double> g)
    {
        int top = 0;
        for (int i = 1; i < x.Length; i++)
            top = Math.Abs(x[i]) > Math.Abs(x[top]) ? i : top;
        g[top] = Sign(x[top]);
        return Math.Abs(x[top]);
    }

    /// <summary>The sum of (i + 1) |x[i] - 1|.</summary>
    public static double WeightedAbs(ReadOnlySpan<double> x, Span<double> g)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += (i + 1) * Math.Abs(x[i] - 1);
            g[i] = (i + 1) * Sign(x[i] - 1);
        }

        return sum;
    }

    /// <summary>The Euclidean norm, whose gradient at the origin is NaN.</summary>
    public static double Cone(ReadOnlySpan<double> x, Span<double> g)
    {
        double sum = 0;
        foreach (double entry in x)
            sum += entry * entry;
        for (int i = 0; i < x.Length; i++)
            g[i] = x[i] / Math.Sqrt(sum);
        return Math.Sqrt(sum);
    }

    public static ObjectiveFunction Scalar(Func<double, double> value, Func<double, double> slope) => (x, g) =>
    {
        g[0] = slope(x[0]);
        return value(x[0]);
    };

    /// <summary>outer(inner(x)).</summary>
    public static ObjectiveFunction Composed(Func<double, double> outer, Func<double, double> slope, ObjectiveFunction inner) => (x, g) =>
    {
        double value = inner(x, g), factor = slope(value);
        foreach (ref double entry in g)
            entry *= factor;
        return outer(value);
    };

    public static ObjectiveFunction Sum(params ObjectiveFunction[] terms) => (x, g) =>
    {
        double sum = 0;
        foreach (ObjectiveFunction term in terms)
        {
            double[] part = new double[x.Length];
            sum += term(x, part);
            for (int i = 0; i < x.Length; i++)
                g[i] += part[i];
        }

        return sum;
    };

    /// <summary>factor f(x / units) + constant.</summary>
    public static ObjectiveFunction Rescaled(ObjectiveFunction function, double factor = 1, double[]? units = null, double constant = 0) => (x, g) =>
    {
        double[] inner = x.ToArray();
        for (int i = 0; i < x.Length; i++)
            inner[i] /= units?[i] ?? 1;
        double value = function(inner, g);
        for (int i = 0; i < x.Length; i++)
            g[i] *= factor / (units?[i] ?? 1);
        return (factor * value) + constant;
    };

    public static double ValueAt(this ObjectiveFunction function, ReadOnlySpan<double> x) => function(x, new double[x.Length]);

    public static double[] GradientAt(this ObjectiveFunction function, ReadOnlySpan<double> x)
    {
        double[] gradient = new double[x.Length];
        function(x, gradient);
        return gradient;
    }
}
