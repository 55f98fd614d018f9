namespace GradientSampling;

/// <summary>The diagonal metric of the sampling phase: the squared units, and zero where a bound takes up the gradient.</summary>
internal sealed class SamplingMetric(Arena arena, Parts parts, Scales scales) : Metric
{
    // The flattest variable takes up the whole radius. With larger units, probes would hardly move the steep ones.
    private const double LargestUnit = 100;

    private readonly Block _diagonal = arena.Block(parts.Dimension);

    public ReadOnlySpan<double> Diagonal => _diagonal.Span;

    public override void Apply(ReadOnlySpan<double> vector, Span<double> image) => Vectors.Multiply(Diagonal, vector, image);

    public void Reset()
    {
        Span<double> diagonal = _diagonal.Span;
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = Entry(i);
    }

    /// <summary>
    /// Masks the components of Gy that push against a bound within reach. Masked ones that pull inward come
    /// back only when they outweigh the rest, since each change costs a factorization.
    /// </summary>
    /// <returns>Whether the metric changed.</returns>
    public bool Mask(Subproblem solved, double reach)
    {
        ReadOnlySpan<double> x = parts.Current.X, combination = solved.Combination;
        Span<double> diagonal = _diagonal.Span;
        double inward = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (diagonal[i] == 0 && !parts.Box.Blocks(i, x[i], combination[i], reach))
                inward += Entry(i) * combination[i] * combination[i];
        }

        bool unmasks = inward > solved.SquaredNorm, changed = false;
        for (int i = 0; i < x.Length; i++)
        {
            double entry = parts.Box.Blocks(i, x[i], combination[i], reach) ? 0 : unmasks ? Entry(i) : diagonal[i];
            changed |= entry != diagonal[i];
            diagonal[i] = entry;
        }

        return changed;
    }

    private double Entry(int index) => Math.Min(scales.Units[index] * scales.Units[index], LargestUnit * LargestUnit);
}
