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

    public static void Finite(ReadOnlySpan<double> vector, [CallerArgumentExpression(nameof(vector))] string name = "")
    {
        for (int i = 0; i < vector.Length; i++)
        {
            if (!double.IsFinite(vector[i]))
                throw new ArgumentException(FormattableString.Invariant($"{name}[{i}] is {vector[i]}; the entry at index {i} must be finite."), name);
        }
    }
}
