namespace GradientSampling;

/// <summary>Argument checks whose messages name the argument, its value and the rule.</summary>
internal static class Require
{
    /// <summary>State what must hold, so that NaN fails too.</summary>
    public static void That<T>(bool holds, T value, string rule, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!holds)
            throw new ArgumentOutOfRangeException(name, FormattableString.Invariant($"{name} is {value}; it must be {rule}."));
    }

    public static void Length(ReadOnlySpan<double> vector, int dimension, [CallerArgumentExpression(nameof(vector))] string name = "")
    {
        if (vector.Length != dimension)
            throw new ArgumentException($"{name} has length {vector.Length}; it must have the dimension, {dimension}.", name);
    }

    /// <summary>Checks pairs of limits.</summary>
    /// <param name="lower">The lower ones.</param>
    /// <param name="upper">The upper ones, as many.</param>
    /// <param name="noun">What a message calls one, before its index.</param>
    /// <returns>Whether any is finite.</returns>
    public static bool Limits(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, string noun)
    {
        bool anyFinite = false;
        for (int i = 0; i < lower.Length; i++)
        {
            if (!(lower[i] < double.PositiveInfinity))
                throw Invalid(nameof(lower), lower[i], i, noun, "a number or negative infinity");
            if (!(upper[i] > double.NegativeInfinity))
                throw Invalid(nameof(upper), upper[i], i, noun, "a number or positive infinity");
            if (lower[i] > upper[i])
                throw Invalid(nameof(lower), lower[i], i, noun, FormattableString.Invariant($"at most upper[{i}], {upper[i]}"));
            anyFinite |= double.IsFinite(lower[i]) || double.IsFinite(upper[i]);
        }

        return anyFinite;
    }

    /// <returns>Whether any bound is finite.</returns>
    public static bool Bounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int dimension)
    {
        Length(lower, dimension);
        Length(upper, dimension);
        return Limits(lower, upper, "the bound at index");
    }

    public static void RowLimits(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (upper.Length != lower.Length)
            throw new ArgumentException($"upper has length {upper.Length}; it must have that of lower, {lower.Length}.", nameof(upper));
        Limits(lower, upper, "the limit of row");
    }

    public static void Matrix(ReadOnlySpan<double> matrix, int rows, int dimension)
    {
        if (matrix.Length != (long)rows * dimension)
            throw new ArgumentException($"matrix has length {matrix.Length}; {rows} rows of {dimension} entries must have {(long)rows * dimension}.", nameof(matrix));
        for (int i = 0; i < matrix.Length; i++)
        {
            if (!double.IsFinite(matrix[i]))
                throw new ArgumentException(FormattableString.Invariant($"matrix has {matrix[i]} in row {i / dimension}, column {i % dimension}; every entry must be finite."), nameof(matrix));
        }
    }

    public static ArgumentException Invalid(string name, double value, int index, string noun, string rule) =>
        new(FormattableString.Invariant($"{name}[{index}] is {value}; {noun} {index} must be {rule}."), name);

    public static void Finite(ReadOnlySpan<double> vector, [CallerArgumentExpression(nameof(vector))] string name = "")
    {
        for (int i = 0; i < vector.Length; i++)
        {
            if (!double.IsFinite(vector[i]))
                throw Invalid(name, vector[i], i, "the entry at index", "finite");
        }
    }
}
