namespace GradientSampling;

/// <summary>BFGS on the iterate's gradient alone, over the variables that no bound holds.</summary>
internal sealed class QuasiNewton(Arena arena, Parts parts, Scales scales)
{
    public const int LargestFactoredDimension = 100;

    private const double LargestSizing = 100;

    // Growing W amplifies rounding in a first guess and spoils a kept one, so at first only clear evidence counts.
    private const double LeastEarlySizing = 16;
    private const double EarlyUpdatesPerVariable = 0.1;
    private const double WarmEarlyUpdatesPerVariable = 1;

    // A solve ends with W fit for steps of the sampling radius across its kinks. Kinks that have moved need more room.
    private const double Loosening = 1000;
    private const double LargestSize = 1e100;

    // A bracket this much shorter than the sampling radius is given up, even where rounding could still resolve it.
    private const double Resolution = 1e-12;
    private const int MaxHoldingPasses = 8;

    // Slower but more exact. Restarts use it, as rounding in W may be what stopped the last run, and so do differences.
    private readonly FactoredInverseHessian? _factored =
        parts.Dimension <= LargestFactoredDimension && parts.InverseHessian is DenseInverseHessian ? new(arena, parts.Dimension) : null;

    private readonly Point _current = parts.Current;
    private readonly FiniteDifferences _differences = parts.Evaluator.Differences;
    private readonly HeldVariables _held = new(arena, parts, scales);
    private readonly Block _image = arena.Block(parts.Dimension);
    private readonly Block _scratch = arena.Block(parts.Dimension);
    private InverseHessian _inverseHessian = parts.InverseHessian;

    // W is this factor times the stored matrix, so that it can be resized for free.
    private double _size;
    private double _earlyUpdatesLeft;
    private double _releaseDecrease;
    private double _lastStep;
    private double _slope;
    private bool _imageIsStale;

    public KinkStepRule StepRule { get; } = new();

    /// <summary>W, up to a factor.</summary>
    public Metric Metric => _inverseHessian;

    /// <summary>Starts from a multiple of the identity, with a first step as long as the point, or 1 at least.</summary>
    public void Begin()
    {
        _inverseHessian = (_differences.AreInUse ? _factored : null) ?? parts.InverseHessian;
        _inverseHessian.Reset(1);
        Forget(Math.Max(1, Vectors.Norm(_current.X)) / Vectors.Norm(_current.Gradient));
    }

    /// <summary>Starts from the last solve's W, on an objective that has changed.</summary>
    public void BeginWarm(double radius)
    {
        double shift = Loosening * radius / Vectors.Norm(_current.Gradient);
        if (!(_size < LargestSize && shift < LargestSize))
        {
            Begin();
            return;
        }

        // Limited memory soon forgets its old scale by itself.
        if (parts.InverseHessian is DenseInverseHessian dense)
        {
            if (_inverseHessian != dense)
                dense.CopyFrom(_inverseHessian);
            dense.Loosen(_size, shift);
            (_inverseHessian, _size) = (dense, 1);
            _held.Restate(dense);
        }

        _earlyUpdatesLeft = WarmEarlyUpdatesPerVariable * parts.Dimension;
        Resume();
    }

    /// <summary>Starts afresh in the units of <see cref="Scales"/>, with a first step of the given length in them.</summary>
    public void Restart(double reach)
    {
        Span<double> scratch = _scratch.Span;
        Vectors.Multiply(scales.Units, scales.Units, scratch);
        _inverseHessian = _factored ?? parts.InverseHessian;
        _inverseHessian.Reset(1, scratch);
        Vectors.Multiply(scales.Units, scales.Steepness, scratch);
        Forget(reach / Vectors.Norm(scratch));
    }

    /// <summary>Goes on with the same W from wherever the iterate now is.</summary>
    public void Resume() => (_lastStep, _imageIsStale) = (1, true);

    /// <summary>The largest magnitude in the gradient, less the components that push against a bound.</summary>
    [MethodImpl(Compile.Hot)]
    public double Stationarity() =>
        _current.TouchesBound ? parts.Box.LargestProjected(_current.X, 0, _current.Gradient) : Vectors.MaxMagnitude(_current.Gradient);

    /// <returns>The length of the direction.</returns>
    [MethodImpl(Compile.Hot)]
    public double FindDirection(Span<double> direction, double radius)
    {
        Span<double> image = _image.Span;
        if (_held.Release(_inverseHessian, _releaseDecrease / _size) | _imageIsStale)
            _inverseHessian.Apply(_current.Gradient, image);
        for (int pass = 0; pass < MaxHoldingPasses && _held.Hold(_inverseHessian, image); pass++)
            _inverseHessian.Apply(_current.Gradient, image);
        _imageIsStale = false;

        Vectors.Scale(-_size, image, direction);
        _slope = Vectors.Dot(_current.Gradient, direction);
        if (_differences.AreInUse)
            _differences.Align(_inverseHessian as FactoredInverseHessian, -_slope / _size, -_slope);
        double length = Vectors.Norm(direction);
        StepRule.Prepare(Math.Min(1, 2 * _lastStep), length, Resolution * radius);
        return length;
    }

    /// <summary>Learns from a step s, which it overwrites, after which the gradient has changed by v.</summary>
    [MethodImpl(Compile.Hot)]
    public void Update(double step, Span<double> s, ReadOnlySpan<double> v)
    {
        double sv = Vectors.Dot(s, v);
        if (_current.TouchesBound && sv > 0)
        {
            // A variable that leaves its bound should move as freely as this step did, judged by steepness.
            Vectors.Multiply(s, scales.Steepness, _scratch.Span);
            _releaseDecrease = Vectors.Dot(_scratch.Span, _scratch.Span) / sv;
        }

        // BFGS soon corrects a W that is too large, but crawls for long with one that is too small. So where the
        // step shows less curvature than W predicts, s'v < s'W⁻¹s, all of W grows (selective sizing).
        double sizing = step * step * -_slope / sv;
        if (sizing > (--_earlyUpdatesLeft < 0 ? 1 : LeastEarlySizing))
            _size *= Math.Min(sizing, LargestSizing);

        _lastStep = step;
        Vectors.Scale(1 / _size, s, s);
        _inverseHessian.Update(s, v, _current.Gradient, _image.Span);
    }

    private void Forget(double size)
    {
        (_size, _slope, _releaseDecrease) = (double.IsNormal(size) ? size : 1, 0, 0);
        _earlyUpdatesLeft = EarlyUpdatesPerVariable * parts.Dimension;
        _held.Clear();
        Resume();
    }
}
