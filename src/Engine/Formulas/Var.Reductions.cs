using System.Numerics.Tensors;

namespace GradientSampling;

// Functions of a whole vector. Each writes its gradient into a vector of slopes, and records that as one step.
public readonly partial struct Var
{
    /// <summary>The sum of the entries.</summary>
    public static Var Sum(VarVector v)
    {
        VarVector ones = VarVector.Reserve(v.Length);
        ones.Values.Fill(1);
        return Linear(v, ones);
    }

    /// <summary>The mean of the entries.</summary>
    /// <exception cref="ArgumentException">The vector is empty.</exception>
    public static Var Mean(VarVector v)
    {
        RequireEntries(v);
        return Sum(v) / v.Length;
    }

    /// <summary>The sum of u[i] v[i]. Either may be plain data.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static Var Dot(VarVector u, VarVector v)
    {
        VarVector.RequireSameLength(u, v);
        double dot = Vectors.Dot(u.Values, v.Values);
        return Chain(dot, u.Reduce(dot, v), 1, v.Reduce(dot, u), 1);
    }

    /// <summary>The sum of |v[i]|.</summary>
    public static Var Norm1(VarVector v) => Linear(v, TwoSlopes(v, -1, 1));

    /// <summary>The Euclidean norm, also where the squares overflow or underflow.</summary>
    public static Var Norm2(VarVector v)
    {
        VarVector slopes = VarVector.Reserve(v.Length);
        double norm = Vectors.Norm(v.Values);
        ReadOnlySpan<double> outward = norm == 0 ? v.Tangents : v.Values;
        double length = norm == 0 ? Vectors.Norm(outward) : norm;
        if (length == 0)
            return 0;

        TensorPrimitives.Divide(outward, length, slopes.Values);
        return v.Reduce(norm, slopes);
    }

    /// <summary>The largest |v[i]|, or 0 if there is none.</summary>
    public static Var NormMax(VarVector v) => v.Length == 0 ? 0 : Max(Abs(v));

    /// <summary>The largest entry, or NaN if any is.</summary>
    /// <exception cref="ArgumentException">The vector is empty.</exception>
    public static Var Max(VarVector v)
    {
        RequireEntries(v);
        ReadOnlySpan<double> values = v.Values;
        Var largest = v[0];
        for (int i = 1; i < values.Length; i++)
        {
            if (!(values[i] < largest.Value))
                largest = Max(largest, v[i]);
        }

        return largest;
    }

    /// <summary>The smallest entry, or NaN if any is.</summary>
    /// <exception cref="ArgumentException">The vector is empty.</exception>
    public static Var Min(VarVector v) => -Max(-v);

    /// <summary>The mean of the <paramref name="count"/> largest entries. Of equally likely losses, it is the conditional value at risk.</summary>
    /// <returns>It is not finite if any entry is not.</returns>
    /// <exception cref="ArgumentException"><paramref name="count"/> is not from 1 to the length.</exception>
    public static Var MeanOfLargest(VarVector v, int count)
    {
        Require.That(count >= 1 && count <= v.Length, count, "from 1 to the length of the vector");
        VarVector marks = VarVector.Reserve(v.Length), scratch = VarVector.Reserve(v.Length);
        if (!Largest.TryMark(v.Values, count, marks.Values))
            Largest.Mark(v.Values, v.Tangents, count, marks.Values, scratch.Values);
        return Linear(v, marks) / count;
    }

    /// <summary>The sum of max(q r[i], (q - 1) r[i]). It is least where a share q of the observations lie below the fit.</summary>
    /// <param name="residuals">r: the observations less the fit.</param>
    /// <param name="quantile">q, from 0 to 1.</param>
    /// <exception cref="ArgumentException"><paramref name="quantile"/> is out of range.</exception>
    public static Var Pinball(VarVector residuals, double quantile)
    {
        Require.That(quantile is >= 0 and <= 1, quantile, "from 0 to 1");
        return Linear(residuals, TwoSlopes(residuals, quantile - 1, quantile));
    }

    /// <summary>The sum of max(0, 1 - m[i]).</summary>
    /// <param name="margins">m: each score times its label, 1 or -1.</param>
    public static Var Hinge(VarVector margins) => Pinball(1 - margins, 1);

    /// <summary>The sum of r[i]² / 2 where |r[i]| ≤ δ, and of δ (|r[i]| - δ / 2) elsewhere.</summary>
    /// <param name="residuals">r.</param>
    /// <param name="threshold">δ, above 0.</param>
    /// <exception cref="ArgumentException"><paramref name="threshold"/> is out of range.</exception>
    public static Var Huber(VarVector residuals, double threshold)
    {
        Require.That(threshold > 0, threshold, "above 0");
        VarVector slopes = VarVector.Reserve(residuals.Length);
        TensorPrimitives.Clamp(residuals.Values, -threshold, threshold, slopes.Values);
        return Linear(residuals, slopes) - (Vectors.Dot(slopes.Values, slopes.Values) / 2);
    }

    /// <summary>|v[i]|, for each entry.</summary>
    public static VarVector Abs(VarVector v) => v.ScaledBy(TwoSlopes(v, -1, 1));

    private static Var Linear(VarVector v, VarVector slopes) => v.Reduce(Vectors.Dot(slopes.Values, v.Values), slopes);

    /// <summary>For each entry, the slope of a function with one kink, at zero.</summary>
    private static VarVector TwoSlopes(VarVector v, double below, double above)
    {
        VarVector slopes = VarVector.Reserve(v.Length);
        Span<double> values = v.Values, chosen = slopes.Values;
        bool hasZero = Signs.Choose(values, below, above, chosen);
        if (hasZero)
        {
            ReadOnlySpan<double> tangents = v.Tangents;
            for (int i = 0; i < values.Length; i++)
            {
                if (values[i] == 0 && tangents[i] < 0)
                    chosen[i] = below;
            }
        }

        return slopes;
    }

    private static void RequireEntries(VarVector v) => Require.That(v.Length > 0, v.Length, "at least 1");
}
