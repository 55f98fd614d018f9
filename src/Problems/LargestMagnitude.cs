namespace GradientSampling.Problems;

/// <summary>Finds the first of the values offered whose magnitude is largest. A NaN wins, so that it is never mistaken for a low value.</summary>
internal struct LargestMagnitude
{
    public int Index { get; private set; }

    public double Value { get; private set; }

    public double Magnitude { get; private set; }

    public readonly double Sign => Scalars.Sign(Value);

    public static LargestMagnitude Of(ReadOnlySpan<double> values)
    {
        LargestMagnitude top = default;
        for (int i = 0; i < values.Length; i++)
            top.Offer(i, values[i]);
        return top;
    }

    public void Offer(int index, double value)
    {
        if (!(Math.Abs(value) <= Magnitude) && !double.IsNaN(Magnitude))
            (Index, Value, Magnitude) = (index, value, Math.Abs(value));
    }
}
