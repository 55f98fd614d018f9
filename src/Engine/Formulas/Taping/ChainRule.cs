using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace GradientSampling;

/// <summary>
/// Products of derivatives, in which zero times anything is zero. So a branch that was not taken adds nothing
/// to a gradient even if it is NaN, and neither does the infinite slope of a root of squares that are all zero.
/// </summary>
internal static class ChainRule
{
    [MethodImpl(Compile.Inline)]
    public static double Times(double a, double b)
    {
        // By masks: a branch at every product would crowd the predictor and the caller's code.
        Vector128<double> x = Vector128.CreateScalarUnsafe(a), y = Vector128.CreateScalarUnsafe(b);
        return Vector128.AndNot(Vector128.CreateScalarUnsafe(a * b), Vector128.IsZero(x) | Vector128.IsZero(y)).ToScalar();
    }

    /// <summary>x'y.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double dot = Vectors.Dot(x, y);
        if (!double.IsNaN(dot))
            return dot;

        dot = 0;
        for (int i = 0; i < x.Length; i++)
            dot += Times(x[i], y[i]);
        return dot;
    }

    /// <summary>sum += a x.</summary>
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> sum)
    {
        if (a == 0)
            return;

        if (double.IsFinite(a))
        {
            Vectors.AddScaled(sum, a, x, sum);
            return;
        }

        for (int i = 0; i < x.Length; i++)
            sum[i] += Times(a, x[i]);
    }

    /// <summary>sum[i] += x[i] y[i].</summary>
    public static void AddProducts(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> sum)
    {
        if (double.IsFinite(Vectors.Dot(x, y)))
        {
            TensorPrimitives.MultiplyAdd(x, y, sum, sum);
            return;
        }

        for (int i = 0; i < x.Length; i++)
            sum[i] += Times(x[i], y[i]);
    }
}
