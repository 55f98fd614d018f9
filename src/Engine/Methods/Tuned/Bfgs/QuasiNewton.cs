namespace GradientSampling;

/// <summary>The direction and the update of BFGS, over the variables that no bound holds.</summary>
internal sealed class QuasiNewton(Arena arena, Point current, Curvature curvature, HeldVariables held, Scales scales, Differences differences)
{
    private const double LargestSizing = 100;

    // Growing W amplifies rounding in a first guess and spoils a kept one, so at first only clear evidence counts.
    private const double LeastEarlySizing = 16;
    private const double EarlyUpdatesPerVariable = 0.1;

    // A bracket this much shorter than the sampling radius is given up, even where rounding could still resolve it.
    private const double Resolution = 1e-12;
    private const int MaxHoldingPasses = 8;

    private readonly Block<double> _image = arena.Block(current.X.Length);
    private readonly Block<double> _scratch = arena.Block(current.X.Length);
    private double _earlyUpdatesLeft;
    private double _releaseDecrease;
    private double _lastStep;
    private double _slope;
    private double _level;
    private bool _imageIsStale;

    public KinkStepRule StepRule { get; } = new();

    public void Begin()
    {
        (_slope, _releaseDecrease, _earlyUpdatesLeft) = (0, 0, EarlyUpdatesPerVariable * current.X.Length);
        held.Clear();
    }

    /// <summary>Starts from the last solve's W, which has been loosened for an objective that has changed.</summary>
    public void BeginWarm()
    {
        held.Restate(curvature.W);
        _earlyUpdatesLeft = current.X.Length;
    }

    /// <summary>Goes on with the same W from wherever the iterate now is.</summary>
    public void Resume() => (_lastStep, _imageIsStale, _level) = (1, true, 0);

    /// <returns>The length of the direction.</returns>
    [MethodImpl(Compile.Hot)]
    public double FindDirection(Span<double> direction, double radius)
    {
        Span<double> image = _image.Span;
        if (held.Release(curvature.W, _releaseDecrease / curvature.Reach) | _imageIsStale)
            curvature.W.Apply(current.Gradient, image);
        for (int pass = 0; pass < MaxHoldingPasses && held.Hold(curvature.W, image); pass++)
            curvature.W.Apply(current.Gradient, image);
        _imageIsStale = false;

        Vectors.Scale(-curvature.Reach, image, direction);
        _slope = Vectors.Dot(current.Gradient, direction);

        // The promise of one step is erratic near kinks, so differences follow a running mean of it.
        if (differences.AreInUse && _slope < 0)
        {
            _level = _level > 0 ? Math.Min(_level * Math.Pow(-_slope / _level, 0.2), 30 * -_slope) : -_slope;
            differences.Focus(current, _level, curvature.Basis, Math.Sqrt(-_slope / curvature.Reach));
        }

        double length = Vectors.Norm(direction);
        StepRule.Prepare(Math.Min(1, 2 * _lastStep), length, Resolution * radius);
        return length;
    }

    /// <summary>Learns from a step s, which it overwrites, after which the gradient has changed by v.</summary>
    [MethodImpl(Compile.Hot)]
    public void Update(double step, Span<double> s, ReadOnlySpan<double> v)
    {
        double sv = Vectors.Dot(s, v);
        if (current.TouchesBound && sv > 0)
        {
            // A variable that leaves its bound should move as freely as this step did, judged by steepness.
            Vectors.Multiply(s, scales.Steepness, _scratch.Span);
            _releaseDecrease = Vectors.Dot(_scratch.Span, _scratch.Span) / sv;
        }

        // BFGS soon corrects a W that is too large, but crawls for long with one that is too small. So where the
        // step shows less curvature than W predicts, s'v < s'W⁻¹s, all of W grows (selective sizing).
        double sizing = step * step * -_slope / sv;
        if (sizing > (--_earlyUpdatesLeft < 0 ? 1 : LeastEarlySizing))
            curvature.Reach *= Math.Min(sizing, LargestSizing);

        _lastStep = step;
        Vectors.Scale(1 / curvature.Reach, s, s);
        curvature.W.Update(s, v, current.Gradient, _image.Span);
    }
}
