namespace GradientSampling;

/// <summary>BFGS on the iterate's gradient alone, over the variables that no bound holds.</summary>
internal sealed class QuasiNewton(Arena arena, Parts parts, Scales scales)
{
    private const double LargestSizing = 100;

    // While most of W is still the first guess, growing it amplifies rounding, so only clear evidence counts.
    private const double EarlyShare = 0.1;
    private const double LeastEarlySizing = 16;

    // A bracket this much shorter than the sampling radius is given up, even where rounding could still resolve it.
    private const double Resolution = 1e-12;
    private const int MaxHoldingPasses = 8;

    private const int LargestFactoredDimension = 100;
    private readonly FactoredInverseHessian? _factored =
        parts.Dimension <= LargestFactoredDimension && parts.InverseHessian is DenseInverseHessian ? new(arena, parts.Dimension) : null;

    private readonly Point _current = parts.Current;
    private readonly HeldVariables _held = new(arena, parts, scales);
    private readonly Block _image = arena.Block(parts.Dimension);
    private readonly Block _scratch = arena.Block(parts.Dimension);

    // W is this factor times the stored matrix, so that it can be resized for free.
    private double _size;
    private InverseHessian _inverseHessian = parts.InverseHessian;
    private double _spread;
    private long _updates;
    private double _lastStep;
    private double _slope;
    private bool _imageIsStale;

    public KinkStepRule StepRule { get; } = new();

    public Metric Metric => _inverseHessian;

    public void Begin(bool keepCurvature)
    {
        if (keepCurvature)
        {
            Resume();
            return;
        }

        _inverseHessian = (parts.Evaluator.Differences.AreInUse ? _factored : null) ?? parts.InverseHessian;
        _inverseHessian.Reset(1);
        Forget(Math.Max(1, Vectors.Norm(_current.X)) / Vectors.Norm(_current.Gradient));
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
    public double Stationarity()
    {
        if (!_current.TouchesBound)
            return Vectors.MaxMagnitude(_current.Gradient);

        _current.Gradient.CopyTo(_scratch.Span);
        parts.Box.Project(_current.X, 0, _scratch.Span);
        return Vectors.MaxMagnitude(_scratch.Span);
    }

    /// <returns>The length of the direction.</returns>
    public double FindDirection(Span<double> direction, double radius)
    {
        Span<double> image = _image.Span;
        if (_held.Release(_inverseHessian, _spread / _size) | _imageIsStale)
            _inverseHessian.Apply(_current.Gradient, image);
        for (int pass = 0; pass < MaxHoldingPasses && _held.Hold(_inverseHessian, image); pass++)
            _inverseHessian.Apply(_current.Gradient, image);
        _imageIsStale = false;

        Vectors.Scale(-_size, image, direction);
        _slope = Vectors.Dot(_current.Gradient, direction);
        if (parts.Evaluator.Differences.AreInUse)
            parts.Evaluator.Differences.Align(_inverseHessian as FactoredInverseHessian, -_slope / _size, -_slope);
        double length = Vectors.Norm(direction);
        StepRule.Prepare(Math.Min(1, 2 * _lastStep), length, Resolution * radius);
        return length;
    }

    /// <summary>Learns from a step s, which it overwrites, after which the gradient has changed by v.</summary>
    public void Update(double step, Span<double> s, ReadOnlySpan<double> v)
    {
        // BFGS soon corrects a W that is too large, but crawls for long with one that is too small. So where the
        // step shows less curvature than W predicts, s'v < s'W⁻¹s, all of W grows (selective sizing).
        double sv = Vectors.Dot(s, v), sizing = step * step * -_slope / sv;
        if (_current.TouchesBound && sv > 0)
        {
            Vectors.Multiply(s, scales.Steepness, _scratch.Span);
            _spread = Vectors.Dot(_scratch.Span, _scratch.Span) / sv;
        }

        if (sizing > (++_updates > EarlyShare * s.Length ? 1 : LeastEarlySizing))
            _size *= Math.Min(sizing, LargestSizing);

        _lastStep = step;
        Vectors.Scale(1 / _size, s, s);
        _inverseHessian.Update(s, v, _current.Gradient, _image.Span);
    }

    private void Forget(double size)
    {
        (_size, _slope, _spread) = (double.IsNormal(size) ? size : 1, 0, 0);
        _held.Clear();
        _updates = 0;
        Resume();
    }
}
