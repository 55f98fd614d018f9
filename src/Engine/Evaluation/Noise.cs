namespace GradientSampling;

/// <summary>
/// How finely the objective resolves. It assumes double precision until values along a short ray show more: their
/// third differences hold nothing but noise (Moré and Wild, "Estimating computational noise", 2011).
/// </summary>
internal sealed class Noise(Arena arena, int dimension, Readings readings, Region region, Sizes sizes, RandomSource random)
{
    // In strides of each variable. The spacing grows while the values stay on the treads of a staircase.
    private const double FirstSpacing = 1e-6;
    private const double Growth = 30;
    private const int MaxSpacings = 4;

    // A level this many times that of one rounding is noted, and one as many times higher again is coarse.
    private const double Coarseness = 100;

    // A second ray is this many times finer. Noise stays as it is, while what a kink adds shrinks.
    private const double Finer = 10;

    // In sizes of the value.
    private const double LeastRange = 1e-3;
    private const double LargestRange = 1e6;

    // Values that scatter by more than this share of their range show the function's shape, from too long a ray.
    private const double LargestShare = 0.1;

    // Uneven, so that a staircase cannot pass for a line.
    private static readonly double[] Nodes = [0, 0.83, 2.21, 3.07, 4.39, 5.13, 6.47];

    private readonly Block<double> _direction = arena.Block(dimension);
    private double _stated;
    private double _measured;
    private bool _isMeasuredCoarse;

    /// <summary>Whether the level is stated, or more than cancellation in double precision is likely to cause.</summary>
    public bool IsCoarse => _isMeasuredCoarse || IsStated;

    public bool IsStated => _stated > 0;

    /// <summary>The level that has been stated or measured, if it is well above one rounding; else zero.</summary>
    public double Floor => Math.Max(_stated, _measured);

    /// <summary>The fall of the value since the start.</summary>
    public double Span { get; set; }

    /// <summary>A change of value that is large near a point: the fall so far, unless that is lost beside the value itself, or belongs to a start far steeper.</summary>
    public double Range(Point point) => Span > 0 ? Math.Clamp(Span, LeastRange * Math.Abs(point.Value), LargestRange * Math.Max(1, Math.Abs(point.Value))) : Math.Abs(point.Value);

    public void Begin(double stated) => (_stated, _measured, _isMeasuredCoarse, Span) = (stated, 0, false, 0);

    /// <summary>A change of value that noise alone may cause near a point, with slopes of this size.</summary>
    [MethodImpl(Compile.Hot)]
    public double At(Point point, ReadOnlySpan<double> slopes) => Math.Max(Floor, RoundingAt(point, slopes));

    /// <summary>Measures the level near a point.</summary>
    /// <returns>The factor by which <see cref="At"/> changed there.</returns>
    public double Measure(Point point, ReadOnlySpan<double> slopes)
    {
        double before = At(point, slopes), least = Coarseness * (RoundingAt(point, slopes) + (Rounding.Unit * Math.Min(1, Span))), spacing = FirstSpacing, level = double.NaN;
        for (int attempt = 0; attempt < MaxSpacings && double.IsNaN(level); attempt++, spacing *= Growth)
            level = Read(point, slopes, spacing, offset: attempt < 2 ? Growth : 1);

        // A kink on the ray looks like noise, but is unlikely to lie on a second one too.
        if (level > least && Read(point, slopes, spacing / Growth / Finer, offset: Growth / 10) is >= 0 and double second)
            level = second < 2 * level / Finer ? second : Math.Max(level, second);
        _measured = (level > least || _measured > 0) && level <= LargestShare * Math.Max(Range(point), Math.Abs(point.Value)) ? level : 0;
        _isMeasuredCoarse = _measured > Coarseness * least;
        return before > 0 ? At(point, slopes) / before : 1;
    }

    [MethodImpl(Compile.Hot)]
    private double RoundingAt(Point point, ReadOnlySpan<double> slopes)
    {
        Vectors.Multiply(point.X, slopes, _direction.Span);
        return Rounding.Unit * (Math.Abs(point.Value) + Vectors.Norm(_direction.Span));
    }

    /// <summary>The ray leads away from the point, so it crosses none of the kinks that meet there.</summary>
    /// <returns>Twice the standard deviation, or NaN if the values hardly differ.</returns>
    private double Read(Point point, ReadOnlySpan<double> slopes, double spacing, double offset)
    {
        Span<double> direction = _direction.Span, values = stackalloc double[Nodes.Length];
        ReadOnlySpan<double> x = point.X;
        for (int i = 0; i < x.Length; i++)
        {
            double step = Math.Max(spacing * sizes.Stride(i, x[i], Math.Abs(slopes[i]), Range(point)), 16 * Rounding.Noise(x[i]));
            direction[i] = region.Box.Inward(i, x[i], random.Signed() * step, offset + Nodes[^1]);
        }

        readings.Round.Clear();
        foreach (double node in Nodes)
        {
            Span<double> probe = readings.Round.Add();
            Vectors.AddScaled(x, offset + node, direction, probe);
            if (!region.TryAdmit(probe, out _))
                return 0;
        }

        readings.Begin();
        (int ties, double largest, double next) = (0, 0, 0);
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = readings.Take(k, wantsValue: true, wantsRows: true).Value;
            double change = Math.Abs(values[k] - values[Math.Max(0, k - 1)]);
            (ties, largest, next) = (ties + (k > 0 && change == 0 ? 1 : 0), Math.Max(largest, change), Math.Max(next, Math.Min(largest, change)));
        }

        // One change that dwarfs all others is a cliff.
        return !Vectors.AllFinite(values) ? 0 : 2 * ties >= values.Length - 1 ? double.NaN : largest > Growth * next ? 0
            : 2 * Deviation(values) is double level && level > Coarseness * Rounding.Unit * Vectors.MaxMagnitude(values) ? level : 0;
    }

    /// <summary>The root mean square of the third divided differences, each scaled to the variance of one value.</summary>
    private static double Deviation(ReadOnlySpan<double> values)
    {
        const int Order = 3;
        Span<double> differences = stackalloc double[values.Length - Order], weights = stackalloc double[Order + 1];
        for (int first = 0; first < differences.Length; first++)
        {
            double sum = 0;
            for (int j = 0; j <= Order; j++)
            {
                weights[j] = 1;
                for (int k = 0; k <= Order; k++)
                    weights[j] /= k == j ? 1 : Nodes[first + j] - Nodes[first + k];
                sum += weights[j] * (values[first + j] - values[first]);
            }

            differences[first] = sum / Vectors.Norm(weights);
        }

        return Vectors.Norm(differences) / Math.Sqrt(differences.Length);
    }
}
