namespace GradientSampling;

/// <summary>What the subproblem's solution proves.</summary>
internal enum Verdict
{
    /// <summary>The gradients do not cancel.</summary>
    Unproven,

    /// <summary>They cancel, but with the help of a stand-in or of a point too far from the best one.</summary>
    Inadmissible,

    /// <summary>They cancel, but the function is so steep that the ball may hide a much lower value.</summary>
    TooCoarse,

    Stationary,
}

/// <summary>The default's stopping test. It scales the tolerance down for small gradients and points, and up only to their rounding.</summary>
internal sealed class StoppingTest(Arena arena, Parts parts, Scales scales)
{
    // A variable along which the function is this many times flatter than 1 gets a tighter tolerance.
    private const double Flatness = 1000;

    // So does one that is this many times larger than 1, since a slight slope adds up over its size.
    private const double Largeness = 10;

    // A difference is coarse if its error is this many times what a certificate may overlook.
    private const double Coarseness = 1000;
    private const double LeastRadius = 1e-30;

    private readonly Point _best = parts.Evaluator.Best;
    private readonly SampleSet _samples = parts.Samples;
    private readonly FiniteDifferences _differences = parts.Evaluator.Differences;
    private readonly Block _magnitudes = arena.Block(parts.Dimension);
    private readonly Block _scratch = arena.Block(parts.Dimension);
    private double _tolerance;
    private double _radiusTolerance;
    private double _startSize;
    private double _startValue;
    private double _gap;

    public double GradientTolerance { get; private set; }

    /// <summary>A change of value too small to matter.</summary>
    public double ValueTolerance => _tolerance * (Math.Abs(_best.Value) + Math.Min(1, _startValue - _best.Value));

    /// <summary>A gain that shows a run to be worth its while. A constant in the objective must not hide it, and rounding must not fake it.</summary>
    public double WorthwhileGain
    {
        get
        {
            Vectors.Multiply(parts.Current.Gradient, parts.Current.X, _scratch.Span);
            double noise = Rounding.Noise(_best.Value) + (Rounding.Unit * Vectors.MaxMagnitude(_scratch.Span));
            return Math.Min(ValueTolerance, _tolerance * (_startValue - _best.Value)) + noise;
        }
    }

    /// <summary>The radius that a certificate near the iterate may have.</summary>
    public double Radius
    {
        get
        {
            double norm = Vectors.Norm(parts.Current.X), size = Math.Max(_startSize, norm);
            return Math.Max(_radiusTolerance * (size > 0 ? Math.Min(1, size) : 1), Math.Max(4 * Rounding.Noise(norm), LeastRadius));
        }
    }

    public void Begin(double tolerance)
    {
        Point start = parts.Current;
        _tolerance = _radiusTolerance = _differences.AreInUse ? Math.Max(tolerance, FiniteDifferences.LeastTolerance) : tolerance;
        (_startSize, _startValue) = (Vectors.Norm(start.X), start.Value);
        GradientTolerance = _tolerance * Math.Min(1, Vectors.MaxMagnitude(start.Gradient));
        _differences.HarmlessError = Math.Min(100 * GradientTolerance, Math.Max(GradientTolerance, 1e-3));
    }

    /// <summary>Answers <see cref="Verdict.TooCoarse"/>.</summary>
    /// <returns>False if the radius is at the rounding of the iterate.</returns>
    public bool TryShrinkRadius()
    {
        double before = Radius;
        _radiusTolerance *= Math.Clamp(ValueTolerance / _gap, 1e-4, 0.1);
        return Radius < before;
    }

    /// <summary>Judges the subproblem's solution. Unless it is unproven, the certifier then holds its figures.</summary>
    /// <param name="stationarity">The subproblem's own figure.</param>
    /// <param name="radius">The sampling radius.</param>
    /// <param name="isLenient">Flat variables get the same tolerance as the others.</param>
    public Verdict Judge(double stationarity, double radius, bool isLenient)
    {
        // A cheap bound on every variable's tolerance spares most iterations the certificate.
        double steepest = Vectors.MaxMagnitude(scales.Steepness);
        if (!(stationarity <= Math.Max(GradientTolerance, _differences.AreInUse ? _differences.HarmlessError : 32 * Rounding.Noise(steepest))))
            return Verdict.Unproven;

        Span<double> magnitudes = _magnitudes.Span;
        bool hasStandIn = false;
        magnitudes.Clear();
        foreach (int index in _samples.Subproblem.Support)
        {
            Vectors.MaxMagnitudes(_samples.Gradients[index], magnitudes);
            hasStandIn |= _samples.IsStandIn(index);
        }

        parts.Certifier.Draw(_samples.Subproblem.Weights, radius);
        if (!Cancels(parts.Certifier.Residual, isLenient))
            return Verdict.Unproven;
        if (hasStandIn || parts.Certifier.Radius > radius)
            return Verdict.Inadmissible;

        _gap = Gap(out double noise);
        return _gap <= ValueTolerance + noise ? Verdict.Stationary : Verdict.TooCoarse;
    }

    private bool Cancels(ReadOnlySpan<double> residual, bool isLenient)
    {
        ReadOnlySpan<double> magnitudes = _magnitudes.Span, steepness = scales.Steepness;
        for (int i = 0; i < residual.Length; i++)
        {
            double wanted = isLenient ? GradientTolerance : Math.Min(GradientTolerance, _tolerance * Flatness * Math.Max(magnitudes[i], steepness[i]));
            wanted = Math.Min(wanted, _tolerance * Largeness * (1 + Math.Abs(_best.Value)) / Math.Abs(_best.X[i]));
            double attainable = 8 * Rounding.Noise(magnitudes[i]);
            if (_differences.AreInUse)
            {
                // Coarse differences can cancel by their errors alone, so they count only once a restart has gained nothing.
                if (!isLenient && steepness[i] > 0 && _differences.Error(i) > Coarseness * _differences.HarmlessError)
                    return false;
                attainable = Math.Min(_differences.Error(i), _differences.HarmlessError);
            }

            if (!(Math.Abs(residual[i]) <= Math.Max(wanted, attainable)))
                return false;
        }

        return true;
    }

    /// <summary>
    /// How far the certificate's weighted tangent planes lie below the best point, with the room left to the bounds
    /// that it leans on. For a convex function that is all that remains to be gained nearby.
    /// </summary>
    private double Gap(out double noise)
    {
        ReadOnlySpan<double> x = _best.X, weights = _samples.Subproblem.Weights, combination = _samples.Subproblem.Combination;
        Span<double> offset = _scratch.Span;
        double gap = 0, size = 0;
        foreach (int index in _samples.Subproblem.Support)
        {
            Vectors.AddScaled(x, -1, _samples.Point(index), offset);
            gap += weights[index] * (_best.Value - _samples.Value(index) - _samples.Gradients.Dot(index, offset));
            size += weights[index] * Math.Abs(_samples.Value(index));
        }

        for (int i = 0; i < x.Length; i++)
        {
            size += _magnitudes.Span[i] * Math.Abs(x[i]);
            if (parts.Box.Blocks(i, x[i], combination[i], parts.Certifier.Radius))
                gap += combination[i] * (x[i] - (combination[i] > 0 ? parts.Box.Lower[i] : parts.Box.Upper[i]));
        }

        noise = Rounding.Noise(size);
        return gap;
    }
}
