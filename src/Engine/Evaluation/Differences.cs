namespace GradientSampling;

/// <summary>
/// Chooses the steps of differences, and judges what they give. A long step straddles kinks and a short one drowns in
/// noise, so each changes the value by the geometric mean of two levels: the noise, and the change over which kinks are met.
/// </summary>
internal sealed class Differences(Arena arena, int dimension, Stencil stencil, NonlinearRows rows, Sizes sizes, Noise noise)
{
    /// <summary>The tightest tolerance that differences can support.</summary>
    public const double LeastTolerance = 1e-5;

    /// <summary>Kinks must be this many times the noise away for a gradient to be found between them.</summary>
    public const double LeastLevel = 100;

    // A gradient is blurred if it misses a value by this share of the changes, beyond the noise.
    private const double Blur = 1e-3;
    private const double Misfit = 1e3;
    private const int MaxSurveys = 5;
    private const int GradientsPerMeasurement = 10;

    private readonly Block<double> _steepness = arena.Block(dimension);
    private readonly Block<double> _steps = arena.Block(dimension);
    private readonly Block<double> _errors = arena.Block(dimension);
    private readonly Block<double> _slopes = arena.Block(dimension);
    private FactoredInverseHessian? _basis;
    private double _basisSlope;
    private double _level;
    private double _focusNoise;
    private int _sinceMeasurement;
    private bool _wasBlurred;

    public bool AreInUse => stencil.First < stencil.End;

    /// <summary>How steep each variable has lately been.</summary>
    public ReadOnlySpan<double> Steepness => _steepness.Span;

    /// <summary>What noise may have added to each entry of the last gradient.</summary>
    public ReadOnlySpan<double> Errors => _errors.Span;

    public void Begin()
    {
        (_level, _basis, _sinceMeasurement, _wasBlurred) = (0, null, GradientsPerMeasurement, true);
        if (AreInUse)
            _steepness.Span.Clear();
    }

    /// <summary>Says how far the next points will lie from kinks.</summary>
    /// <param name="centre">A point near them.</param>
    /// <param name="level">That distance, as a change of value.</param>
    /// <param name="basis">W, or null for the axes.</param>
    /// <param name="slope">The W-norm of the gradients there.</param>
    public void Focus(Point centre, double level, FactoredInverseHessian? basis = null, double slope = 0)
    {
        if (AreInUse && double.IsNormal(level))
            (_level, _focusNoise, _basis, _basisSlope) = (level, NoiseAt(centre), slope > 0 ? basis : null, slope);
    }

    /// <summary>
    /// The noise near a point with a gradient. Steepness seen far away would pass for rounding here, so what is beyond all
    /// proportion to the point's own value and slopes is forgotten.
    /// </summary>
    public double NoiseAt(Point point)
    {
        if (!AreInUse)
            return noise.At(point, point.Gradient);

        Span<double> steepness = _steepness.Span;
        rows.Steepness(point, _slopes.Span);
        double largest = Misfit * noise.At(point, _slopes.Span) / Rounding.Unit;
        for (int i = 0; i < dimension && largest > 0; i++)
            steepness[i] = Math.Min(steepness[i], largest / Math.Abs(point.X[i]));
        return noise.At(point, steepness);
    }

    /// <summary>Notes a slope that only a far longer step has shown.</summary>
    public void Learn(int index, double slope) => _steepness.Span[index] = slope;

    /// <summary>Fills in the gradients that a point lacks. If they cannot be found, some entry is not finite.</summary>
    public void Estimate(Point point)
    {
        bool isSharp = TryEstimate(point), isLevel = stencil.First < 0 && stencil.Change(-1) == 0;

        // Unknown noise blurs one gradient after another, and a staircase looks level.
        if (++_sinceMeasurement > GradientsPerMeasurement && stencil.First < 0 && (isLevel || (!isSharp && _wasBlurred)) && Vectors.AllFinite(point.Gradient))
        {
            _sinceMeasurement = 0;
            if (noise.Measure(point, isSharp || _level > 0 ? Steepness : point.Gradient) > 2)
                isSharp = TryEstimate(point);
        }

        (point.IsBlurred, _wasBlurred) = (!isSharp, !isSharp);
    }

    private bool TryEstimate(Point point)
    {
        double level = Math.Max(noise.At(point, Steepness), _level > 0 ? _focusNoise : 0), change = 0;
        if (_level == 0)
        {
            stencil.LargestChange = double.MaxValue;
            level = Survey(point);
        }
        else
        {
            change = Math.Sqrt(level) * Math.Sqrt(Math.Max(_level, LeastLevel * level));
            stencil.LargestChange = Misfit * change;
            Step(point, change, level);
        }

        bool isSharp = true;
        for (int function = stencil.First; function < stencil.End; function++)
        {
            double rounding = function < 0 ? level : NonlinearRows.RoundingAt(point, function);
            isSharp &= !(stencil.Surprise(function) > (4 * Math.Sqrt(dimension + 1) * (rounding + (function < 0 ? 0 : level / rows.Weight(function))))
                + (Blur * Math.Max(stencil.Change(function), function < 0 ? change : 0)));
        }

        if (_level > 0)
            FollowSteepness(point);
        return isSharp;
    }

    private void Step(Point point, double change, double level)
    {
        Span<double> steps = _steps.Span, errors = _errors.Span;

        // A basis that is far too fine in some direction would show nothing but noise there.
        bool usesBasis = _basis is not null && !point.TouchesBound;
        for (int i = 0; i < dimension && usesBasis; i++)
        {
            errors[i] = 4 * level * _basisSlope / change * _basis!.Stiffness(i);
            usesBasis = errors[i] <= Steepness[i] || Steepness[i] == 0;
        }

        if (usesBasis && stencil.TryAlongBasis(point, _basis!, change / _basisSlope))
            return;

        // A variable with no slope so far moves by the share of its size that the others would if all were alike.
        double share = change / Math.Max(noise.Range(point), Misfit * change);
        for (int i = 0; i < dimension; i++)
            steps[i] = Steepness[i] > 0 ? Math.Min(change / Steepness[i], Misfit * Math.Max(1, sizes.At(i, point.X[i]))) : share * sizes.Stride(i, point.X[i], 0, 0);
        stencil.AlongAxes(point, steps);
        for (int i = 0; i < dimension; i++)
            errors[i] = steps[i] == 0 ? 0 : 4 * level / Math.Abs(steps[i]);
    }

    /// <summary>With the variables' units unknown, repeats the differences while some moved the value far too much or too little.</summary>
    /// <returns>The noise.</returns>
    private double Survey(Point point)
    {
        Span<double> steps = _steps.Span, steepness = _steepness.Span, slopes = _slopes.Span;
        double level = noise.At(point, steepness);
        for (int i = 0; i < dimension; i++)
            steps[i] = Math.Sqrt(Rounding.Unit) * sizes.Stride(i, point.X[i], 0, 0);
        steepness.Clear();
        for (int pass = 1, misfits = 1; misfits > 0; pass++)
        {
            stencil.AlongAxes(point, steps);
            rows.Steepness(point, slopes);
            if (!Vectors.AllFinite(slopes))
                break;

            (level, misfits) = (noise.At(point, slopes), 0);
            double fitting = Math.Sqrt(level) * Math.Sqrt(Math.Max(Math.Abs(point.Value), level / Math.Sqrt(Rounding.Unit)));
            stencil.LargestChange = Math.Max(Math.Abs(point.Value), Misfit * fitting);
            for (int i = 0; i < dimension; i++)
            {
                double step = Math.Abs(steps[i]), change = slopes[i] * step;
                _errors.Span[i] = step == 0 ? 0 : 4 * level / step;
                bool isSettled = step == 0 || (steepness[i] > 0 && change == 0) || pass == MaxSurveys;
                steepness[i] = change > LeastLevel * level ? slopes[i] : steepness[i];
                if (isSettled || (change > Math.Max(fitting / Misfit, LeastLevel * level) && (change <= Misfit * fitting || step <= 2 * Rounding.Noise(point.X[i]))))
                    continue;

                steps[i] = step * (change > 0 ? Math.Clamp(fitting / change, 1 / (Misfit * Misfit), Misfit) : Misfit);
                misfits++;
            }
        }

        return level;
    }

    /// <summary>A max shows few variables at a time, so each keeps its share of the steepness for about n gradients. Together they follow a fall at once.</summary>
    private void FollowSteepness(Point point)
    {
        Span<double> steepness = _steepness.Span, slopes = _slopes.Span;
        rows.Steepness(point, slopes);
        if (!Vectors.AllFinite(slopes))
            return;

        // An error that counted as a slope would shorten the next step, and so feed on itself.
        double ratio = 0;
        for (int i = 0; i < dimension; i++)
        {
            ratio = Math.Max(ratio, steepness[i] > 0 ? slopes[i] / steepness[i] : 0);
            slopes[i] = Math.Max(0, slopes[i] - Errors[i]);
        }

        Vectors.Scale(ratio > 0 ? Math.Min(10 * ratio, 1 - (1.0 / Math.Max(10, dimension))) : 1, steepness, steepness);
        Vectors.MaxMagnitudes(slopes, steepness);
    }
}
