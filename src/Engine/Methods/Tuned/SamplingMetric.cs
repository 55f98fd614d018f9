namespace GradientSampling;

/// <summary>The diagonal metric of the sampling phase: the squared units, and zero where a bound takes up the gradient.</summary>
internal sealed class SamplingMetric(Arena arena, Parts parts, Scales scales) : Metric
{
    private readonly Block _diagonal = arena.Block(parts.Dimension);

    public ReadOnlySpan<double> Diagonal => _diagonal.Span;

    public override void Apply(ReadOnlySpan<double> vector, Span<double> image) => Vectors.Multiply(Diagonal, vector, image);

    public void Reset() => Vectors.Multiply(scales.Units, scales.Units, _diagonal.Span);

    /// <summary>
    /// Masks the components of Gy that push against a bound within reach. Masked ones that pull inward come
    /// back only when they outweigh the rest, since each change costs a factorization.
    /// </summary>
    /// <returns>Whether the metric changed.</returns>
    public bool Mask(Subproblem solved, double reach)
    {
        ReadOnlySpan<double> x = parts.Current.X, combination = solved.Combination, units = scales.Units;
        Span<double> diagonal = _diagonal.Span;
        double inward = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (diagonal[i] == 0 && !parts.Box.Blocks(i, x[i], combination[i], reach))
                inward += units[i] * combination[i] * units[i] * combination[i];
        }

        bool unmasks = inward > solved.SquaredNorm, changed = false;
        for (int i = 0; i < x.Length; i++)
        {
            double entry = parts.Box.Blocks(i, x[i], combination[i], reach) ? 0 : unmasks ? units[i] * units[i] : diagonal[i];
            changed |= entry != diagonal[i];
            diagonal[i] = entry;
        }

        return changed;
    }
}
