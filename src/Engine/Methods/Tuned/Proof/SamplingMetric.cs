namespace GradientSampling;

/// <summary>
/// The diagonal metric in which samples are first combined: the squared units. Where there are too many bounds to be
/// walls of the subproblem, it is zero for the variables whose bounds take up the gradient.
/// </summary>
internal sealed class SamplingMetric(Arena arena, Point centre, Box box, Scales scales) : Metric
{
    // The flattest variable takes up the whole radius. With larger units, probes would hardly move the steep ones.
    private const double LargestUnit = 100;

    private readonly Block<double> _diagonal = arena.Block(centre.X.Length);
    private double _largest;

    public override void Apply(ReadOnlySpan<double> vector, Span<double> image) => Vectors.Multiply(_diagonal.Span, vector, image);

    /// <param name="largestUnit">The unit of a variable that would cross the ball in units just as it crosses the Euclidean one.</param>
    public void Reset(double largestUnit)
    {
        _largest = LargestUnit * Math.Max(largestUnit, System.Numerics.Tensors.TensorPrimitives.Min(scales.Units));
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
        ReadOnlySpan<double> x = centre.X, combination = solved.Combination;
        Span<double> diagonal = _diagonal.Span;
        double inward = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (diagonal[i] == 0 && !box.Blocks(i, x[i], combination[i], reach))
                inward += Entry(i) * combination[i] * combination[i];
        }

        bool unmasks = inward > solved.SquaredNorm, changed = false;
        for (int i = 0; i < x.Length; i++)
        {
            double entry = box.Blocks(i, x[i], combination[i], reach) ? 0 : unmasks ? Entry(i) : diagonal[i];
            changed |= entry != diagonal[i];
            diagonal[i] = entry;
        }

        return changed;
    }

    private double Entry(int index) => Math.Min(scales.Units[index], _largest) is var unit ? unit * unit : 0;
}
