namespace GradientSampling;

/// <summary>
/// What the tolerance means at the iterate: how large the sampling ball may be, how well gradients must cancel, and which
/// gains matter. Each has an absolute part and one that is free of units, and none asks for more than noise allows.
/// </summary>
internal sealed class StoppingTest(Point current, Evaluator evaluator, Scales scales, Sizes sizes, Progress progress)
{
    // A variable along which the function is this many times flatter than 1 gets a tighter tolerance.
    private const double Flatness = 1000;

    // Over a variable's size, what is left of its slope may gain this many times the tolerance on values.
    private const double Largeness = 100;

    // In levels of noise: the least gain that values can show, and the least change over a ball in which kinks can be told apart.
    private const double ResolutionInNoise = 16;
    private const double BallInNoise = 1000;
    private const double Widening = 30;
    private const double LeastRadius = 1e-30;

    // Differences find a minimum near zero to this many times the tolerance, as a share of the fall.
    private const double DifferenceShare = 1e-3;

    private readonly NonlinearRows _rows = evaluator.Rows;
    private readonly Noise _noise = evaluator.Noise;
    private double _first;
    private double _highest;
    private double _typicalNorm;
    private double _zeroShare;
    private double _radius;
    private double _radiusInUnits;

    public double Tolerance { get; private set; }

    public double GradientTolerance { get; private set; }

    /// <summary>The least gain that values can show.</summary>
    public double Resolution { get; private set; }

    /// <summary>A change of value too small to matter.</summary>
    public double ValueTolerance { get; private set; }

    /// <summary>The same, but no more than the tolerance's share of the fall so far. A constant in the objective must not hide a gain.</summary>
    public double WorthwhileGain { get; private set; }

    /// <summary>How often the ball has been widened beyond the tolerance.</summary>
    public int Widenings { get; private set; }

    /// <summary>The Euclidean radius that a certificate may have.</summary>
    public double Radius => _radius > 0 ? _radius : MeasureBall().Radius;

    /// <summary>The radius that it may have in the units of <see cref="Scales"/>.</summary>
    public double RadiusInUnits => _radius > 0 ? _radiusInUnits : MeasureBall().InUnits;

    /// <param name="tolerance">The user's.</param>
    /// <param name="isThrifty">A minimum near zero is found to the tolerance's share of the fall, and not to its square.</param>
    public void Begin(double tolerance, bool isThrifty)
    {
        Tolerance = evaluator.Differences.AreInUse ? Math.Max(tolerance, Differences.LeastTolerance) : tolerance;
        (_first, _highest, Resolution) = (evaluator.Best.Value, double.NegativeInfinity, 0);
        (_typicalNorm, _zeroShare, Widenings) = (Vectors.Norm(sizes.Typical), isThrifty ? 1 : evaluator.Differences.AreInUse ? DifferenceShare : Tolerance, 0);
        GradientTolerance = Tolerance * (Vectors.MaxMagnitude(current.Gradient) is > 0 and < 1 and double slope ? slope : 1);
        Follow();
        progress.Radius = Radius;
    }

    /// <summary>Follows a move of the iterate, or a change of the units or the noise.</summary>
    [MethodImpl(Compile.Hot)]
    public void Follow()
    {
        // Restarts and steps aside climb on purpose, so they set the scale only if nothing has been gained on the start.
        _highest = Math.Max(_highest, current.Value);
        double size = Math.Abs(current.Value), gained = Math.Abs(_first - evaluator.Best.Value);
        double fall = _noise.Span = gained > Resolution ? gained : _highest - current.Value;
        Resolution = ResolutionInNoise * evaluator.Differences.NoiseAt(current);
        ValueTolerance = (Tolerance * (size + (_zeroShare * Math.Min(1, fall)))) + Resolution;
        WorthwhileGain = Math.Min(ValueTolerance, (Tolerance * fall) + Resolution);
        _radius = 0;
    }

    public void Widen() => (Widenings, _radius) = (Widenings + 1, 0);

    /// <summary>A step's length as a share of the ball's radius.</summary>
    [MethodImpl(Compile.Hot)]
    public double Extent(ReadOnlySpan<double> step) => Math.Max(Vectors.Norm(step) / Radius, scales.Length(step) / RadiusInUnits);

    /// <summary>A cheap test that spares most iterations <see cref="Cancels"/>.</summary>
    /// <param name="stationarity">The largest magnitude in a combination of gradients.</param>
    [MethodImpl(Compile.Hot)]
    public bool MayCancel(double stationarity) =>
        stationarity <= GradientTolerance || evaluator.Differences.AreInUse || stationarity <= 32 * Rounding.Noise(Vectors.MaxMagnitude(scales.Steepness) + _rows.Penalty);

    /// <summary>Whether a point's own gradient is a certificate.</summary>
    [MethodImpl(Compile.Hot)]
    public bool IsFlat(Point point)
    {
        Box box = evaluator.Region.Box;
        if (point.IsBlurred || !MayCancel(point.TouchesBound ? box.LargestProjected(point.X, 0, point.Gradient) : Vectors.MaxMagnitude(point.Gradient)))
            return false;

        int i = 0;
        while (i < point.X.Length && (box.Blocks(i, point.X[i], point.Gradient[i], 0) || Math.Abs(point.Gradient[i]) <= Allowed(i, point.X[i], 0)))
            i++;
        return i == point.X.Length;
    }

    /// <summary>Whether a certificate's sum is small enough in every variable.</summary>
    [MethodImpl(Compile.Hot)]
    public bool Cancels(Certifier certifier)
    {
        ReadOnlySpan<double> residual = certifier.Residual, magnitudes = certifier.Magnitudes, x = evaluator.Best.X;
        int i = 0;
        while (i < x.Length && Math.Abs(residual[i]) <= Allowed(i, x[i], magnitudes[i]))
            i++;
        return i == x.Length;
    }

    /// <param name="index">The variable.</param>
    /// <param name="x">Its value.</param>
    /// <param name="magnitude">The largest term that went into its entry.</param>
    [MethodImpl(Compile.Inline)]
    private double Allowed(int index, double x, double magnitude)
    {
        double steepness = double.MaxNative(magnitude, scales.Steepest(index));
        double wanted = double.MinNative(GradientTolerance, Tolerance * Flatness * steepness);
        if (wanted * Math.Abs(x) > Largeness * ValueTolerance)
            wanted = Largeness * ValueTolerance / Math.Abs(x);
        double attainable = evaluator.Differences.AreInUse ? Math.Min(evaluator.Differences.Errors[index], (_rows.Count > 0 ? Math.Max(magnitude, scales.Steepness[index] / Largeness) : steepness) / 10) : 0;
        return double.MaxNative(wanted, double.MaxNative(attainable, 8 * Rounding.Noise(magnitude)));
    }

    [MethodImpl(Compile.Hot)]
    private (double Radius, double InUnits) MeasureBall()
    {
        double norm = Vectors.Norm(current.X), size = Math.Max(_typicalNorm, norm), sizeInUnits = scales.Size(current.X);
        double width = Widenings > 1 ? Math.Pow(Widening, Widenings - 1) : 1, share = Math.Max(Tolerance, 16 * Rounding.Unit);
        double noisy = _noise.IsCoarse || evaluator.Differences.AreInUse ? BallInNoise * _noise.Floor / scales.Slope(scales.Steepness) : 0;
        _radiusInUnits = width * Math.Max(sizeInUnits > 0 ? share * sizeInUnits : Math.Max(Tolerance, LeastRadius), double.IsFinite(noisy) ? noisy : 0);
        _radius = Math.Max(Tolerance * (size > 0 ? Math.Min(1, size) : 1), Math.Max(4 * Rounding.Noise(norm), LeastRadius));
        if (Widenings > 0 || _radiusInUnits <= noisy)
            _radius = Math.Max(_radius, _radiusInUnits * Vectors.MaxMagnitude(scales.Units));
        return (progress.Radius = _radius, _radiusInUnits);
    }
}
