namespace GradientSampling;

/// <summary>
/// The methods' one way to the problem. It moves a point into the region, finds its values and gradients
/// by calls or by differences, and offers it as the best one.
/// </summary>
internal sealed class Evaluator
{
    private const int MaxPerturbations = 8;

    private readonly Budget _budget;
    private readonly RandomSource _random;
    private readonly Readings _readings;
    private readonly Block<double> _unperturbed;

    public Evaluator(Arena arena, int dimension, int samples, Region region, NonlinearRows rows, Sizes sizes, Budget budget, RandomSource random)
    {
        (Region, Rows, _budget, _random) = (region, rows, budget, random);
        Oracle = new(budget);
        Incumbent = new(arena, dimension, rows, budget);
        _readings = new(arena, dimension, samples, Oracle, region, rows, Incumbent);
        Noise = new(arena, dimension, _readings, region, sizes, random);
        Differences = new(arena, dimension, new(arena, dimension, Oracle, _readings, region.Box, rows), rows, sizes, Noise);
        _unperturbed = arena.Block(dimension);
    }

    public Region Region { get; }

    public NonlinearRows Rows { get; }

    public Oracle Oracle { get; }

    public Incumbent Incumbent { get; }

    public Noise Noise { get; }

    public Differences Differences { get; }

    public Point Best => Incumbent.Best;

    public void Begin(SolverOptions options)
    {
        Incumbent.Begin(options.Target);
        Noise.Begin(options.Noise);
        Differences.Begin();
        Rows.Begin();
    }

    /// <summary>Moves the point into the region and evaluates it. A point that could not be evaluated gets the value NaN.</summary>
    /// <param name="point">Its coordinates are set.</param>
    /// <param name="needsGradient">False spares the differences, and leaves the point unusable if there would be any.</param>
    /// <returns>Whether the point is usable.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Evaluate(Point point, bool needsGradient = true)
    {
        double value = double.NaN;
        bool wasCalled = Region.TryAdmit(point.X, out bool touchesBound) && Oracle.TryCall(point.X, point.Gradient, out value);
        (point.Value, point.TouchesBound) = (value, touchesBound);
        return Complete(point, wasCalled, needsGradient);
    }

    /// <summary>Starts on a round of points that <see cref="Region"/> has admitted.</summary>
    public void Prefetch(Round round)
    {
        // Differences make batches of their own, and would spend the calls that this one had taken in advance.
        if (Oracle.HasGradient)
            Oracle.Prefetch(round);
    }

    /// <summary>Evaluates a point of the round into <paramref name="point"/>.</summary>
    /// <returns>Whether it is usable.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Evaluate(Round round, int index, Point point)
    {
        round[index].CopyTo(point.X);
        bool wasCalled = Oracle.TryCall(round, index, point.Gradient, out double value);
        (point.Value, point.TouchesBound) = (value, Region.Box.Clamp(point.X));
        return Complete(point, wasCalled, needsGradient: true);
    }

    /// <summary>Makes a point at which nothing may be called the one to return.</summary>
    public void KeepUnevaluated(Point point)
    {
        (point.Value, point.IsUsable) = (double.NaN, false);
        point.Rows.Fill(double.NaN);
        Incumbent.Offer(point);
        Incumbent.Complete(point);
    }

    /// <summary>Measures the noise near an evaluated point.</summary>
    /// <param name="point">The point.</param>
    /// <param name="steepness">How steep each variable has been.</param>
    /// <returns>The factor by which its level changed.</returns>
    public double MeasureNoise(Point point, ReadOnlySpan<double> steepness)
    {
        long version = Incumbent.Version;
        double factor = Noise.Measure(point, Differences.AreInUse ? Differences.Steepness : steepness);
        Incumbent.Complete(point);
        Best.IsBlurred |= Differences.AreInUse && Incumbent.Version != version;
        return factor;
    }

    /// <summary>The paper's iterate perturbation: replaces a point that has no sound gradient by a random one, ever nearer to it, that has.</summary>
    /// <param name="point">The point.</param>
    /// <param name="radius">The first radius.</param>
    /// <param name="units">Stretches the ball, if there are any.</param>
    public void Perturb(Point point, double radius, ReadOnlySpan<double> units = default)
    {
        point.X.CopyTo(_unperturbed.Span);
        for (int attempt = 1; attempt <= MaxPerturbations && (!point.IsUsable || point.IsBlurred) && !_budget.IsSpent; attempt++)
        {
            _random.PointInBall(_unperturbed.Span, radius / attempt, point.X, units);
            Evaluate(point);
        }
    }

    [MethodImpl(Compile.Hot)]
    private bool Complete(Point point, bool wasCalled, bool needsGradient)
    {
        point.IsUsable = point.IsBlurred = false;
        if (!wasCalled)
            return false;

        bool isFinite = (Rows.Count == 0 || Rows.Evaluate(point)) && double.IsFinite(point.Value);
        Incumbent.Offer(point);
        if (Differences.AreInUse && isFinite && needsGradient)
            Differences.Estimate(point);
        else if (Differences.AreInUse)
            point.Gradient.Fill(double.NaN);

        point.IsUsable = isFinite && Vectors.AllFinite(point.Gradient) && (Rows.Count == 0 || Vectors.AllFinite(point.Jacobian));
        Incumbent.Complete(point);
        return point.IsUsable;
    }
}
