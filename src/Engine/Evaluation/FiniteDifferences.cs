using System.Numerics;

namespace GradientSampling;

/// <summary>
/// One-sided differences that stay in the box, for objectives that give a value only. A long step straddles kinks
/// and a short one drowns in rounding, so each changes the value by the geometric mean of the two levels.
/// </summary>
internal sealed class FiniteDifferences(Arena arena, int dimension, Box box)
{
    /// <summary>The tightest tolerance that differences can support.</summary>
    public const double LeastTolerance = 1e-5;

    private const double Rate = 0.2;
    private const double LongestLag = 30;
    private const double LeastLevel = 1e3;
    private const double ShareOfRadius = 0.01;
    private const double Misfit = 1e3;
    private const int MaxRetries = 3;
    private const int SingleSpareBits = 29;

    private readonly Block _probe = arena.Block(dimension);
    private readonly Block _steepness = arena.Block(dimension);
    private readonly Block _steps = arena.Block(dimension);

    // The change of value over which kinks are met, zero until the first move; and that which rounding alone may cause.
    private double _level;
    private double _noise;
    private double _longestStep;

    // Null while differences follow the axes.
    private FactoredInverseHessian? _basis;
    private double _basisSteepness;

    // Every bit that a value has had set. It tells an objective that computes in single precision.
    private long _valueBits;

    public bool AreInUse { get; private set; }

    /// <summary>The error in an entry of the gradient that a certificate may overlook.</summary>
    public double HarmlessError { get; set; }

    private bool IsSampling => _longestStep < double.PositiveInfinity;

    private double Precision => Math.ScaleB(Rounding.Unit, BitOperations.TrailingZeroCount(_valueBits | (1L << SingleSpareBits)));

    /// <summary>The change of value that a step aims at.</summary>
    private double Change => Math.Sqrt(_noise) * Math.Sqrt(Math.Max(_level, LeastLevel * _noise));

    public void Begin(bool areInUse)
    {
        (AreInUse, _valueBits) = (areInUse, 0);
        Forget();
    }

    /// <summary>Finds the steps afresh at the next point.</summary>
    public void Forget()
    {
        (_level, _longestStep, _basis) = (0, double.PositiveInfinity, null);
        if (AreInUse)
            _steepness.Span.Clear();
    }

    /// <summary>Adapts the steps to a move s of the iterate, over which the gradient changed by v.</summary>
    public void Follow(ReadOnlySpan<double> gradient, ReadOnlySpan<double> s, ReadOnlySpan<double> v)
    {
        if (!AreInUse)
            return;

        Span<double> steepness = _steepness.Span;
        for (int i = 0; i < s.Length; i++)
            steepness[i] = Blend(steepness[i], Math.Max(Math.Abs(gradient[i]), Math.Abs(v[i])));
        _level = Blend(_level, Math.Max(Math.Abs(Vectors.Dot(s, v)), Math.Abs(Vectors.Dot(s, gradient))));
        _longestStep = double.PositiveInfinity;
    }

    /// <summary>
    /// Takes the next differences along the basis that W makes orthonormal. Along the axes, the slope of a narrow
    /// valley is a small difference of large entries, and drowns in their errors; here it is measured by itself.
    /// </summary>
    /// <param name="basis">W, or null for the axes.</param>
    /// <param name="squaredNorm">g'Wg at the iterate.</param>
    /// <param name="decrease">What the next full step promises. After a steep fall the level lags far above it.</param>
    public void Align(FactoredInverseHessian? basis, double squaredNorm, double decrease)
    {
        (_basis, _longestStep) = (squaredNorm > 0 ? basis : null, double.PositiveInfinity);
        _basisSteepness = Math.Sqrt(squaredNorm) * Math.Max(1, _level / (Misfit * Misfit * decrease));
    }

    /// <summary>Keeps the steps well below a sampling radius, until the iterate next moves.</summary>
    public void Resolve(double radius)
    {
        if (AreInUse)
            (_level, _longestStep, _basis) = (radius * Vectors.MaxMagnitude(_steepness.Span), ShareOfRadius * radius, null);
    }

    /// <summary>What rounding may have added to a component of the last gradient.</summary>
    public double Error(int index) => 4 * _noise / _steps.Span[index];

    /// <summary>Fills in the gradient at x. If it cannot be found or trusted, some entry is NaN.</summary>
    public void Estimate<TObjective>(ref TObjective objective, Evaluator evaluator, ReadOnlySpan<double> x, double value, Span<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        _valueBits |= BitConverter.DoubleToInt64Bits(value);
        if (_level == 0 && !IsSampling)
        {
            EstimateUnaided(ref objective, evaluator, x, value, gradient);
            return;
        }

        ChooseSteps(x, value);
        if (_basis is not null && TryBasis(ref objective, evaluator, _basis, x, value, gradient))
            return;

        x.CopyTo(_probe.Span);
        for (int i = 0; i < x.Length; i++)
            gradient[i] = Slope(ref objective, evaluator, i, value);
        if (!IsSampling || !Vectors.AllFinite(gradient) || IsOnePiece(ref objective, evaluator, x, value, gradient))
            return;

        // Near a smooth minimum the samples are far steeper than the last iterates were, and call for shorter steps.
        Vectors.MaxMagnitudes(gradient, _steepness.Span);
        Resolve(_longestStep / ShareOfRadius);
        gradient[0] = double.NaN;
    }

    /// <summary>A running geometric mean, which skips zeros and is quick to follow a steep fall.</summary>
    private static double Blend(double mean, double latest) =>
        !double.IsNormal(latest) ? mean : mean > 0 ? Math.Min(mean * Math.Pow(latest / mean, Rate), LongestLag * latest) : latest;

    private void ChooseSteps(ReadOnlySpan<double> x, double value)
    {
        ReadOnlySpan<double> steepness = _steepness.Span;
        double size = _level, steepest = Vectors.MaxMagnitude(steepness);
        for (int i = 0; i < x.Length; i++)
            size += steepness[i] * Math.Abs(x[i]);
        _noise = (Precision * Math.Abs(value)) + (Rounding.Unit * size);

        double change = Change;
        for (int i = 0; i < x.Length; i++)
            _steps.Span[i] = steepest > 0 ? Math.Min(change / (steepness[i] > 0 ? steepness[i] : steepest / 100), _longestStep) : _longestStep;
    }

    /// <summary>With the variables' units unknown, repeats each difference that moved the value far too much or too little.</summary>
    private void EstimateUnaided<TObjective>(ref TObjective objective, Evaluator evaluator, ReadOnlySpan<double> x, double value, Span<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> steps = _steps.Span;
        x.CopyTo(_probe.Span);
        double share = Math.Sqrt(Rounding.Unit);
        bool isLevel = true;

        // A single zero is common where pieces leave a variable out, so only a gradient of zeros calls for longer steps.
        for (int round = 0; round <= MaxRetries && isLevel; round++, share *= Misfit)
        {
            for (int i = 0; i < x.Length; i++)
            {
                steps[i] = share * Math.Max(1, Math.Abs(x[i]));
                gradient[i] = Slope(ref objective, evaluator, i, value);
                isLevel &= gradient[i] == 0;
            }
        }

        for (int i = 0; i < x.Length; i++)
        {
            double fitting = Math.Sqrt(Precision) * (Math.Abs(value / gradient[i]) + Math.Abs(x[i]));
            if (double.IsNormal(fitting) && (fitting > Misfit * steps[i] || steps[i] > Misfit * fitting))
            {
                steps[i] = Math.Min(fitting, Misfit * steps[i]);
                double slope = Slope(ref objective, evaluator, i, value);
                gradient[i] = double.IsNormal(slope) ? slope : gradient[i];
            }
        }

        if (Vectors.AllFinite(gradient))
            Vectors.MaxMagnitudes(gradient, _steepness.Span);
    }

    /// <returns>False if a step met a bound or left the domain.</returns>
    private bool TryBasis<TObjective>(ref TObjective objective, Evaluator evaluator, FactoredInverseHessian basis, ReadOnlySpan<double> x, double value, Span<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> probe = _probe.Span;
        double step = Change / _basisSteepness;
        for (int j = 0; j < x.Length; j++)
        {
            probe.Clear();
            probe[j] = step;
            basis.FromBasis(probe);
            Vectors.AddScaled(x, 1, probe, probe);
            if (box.Clamp(probe))
                return false;
            gradient[j] = (evaluator.Call(ref objective, probe, []) - value) / step;
        }

        gradient.CopyTo(probe);
        basis.GradientOf(probe, gradient);
        return Vectors.AllFinite(gradient);
    }

    /// <summary>One difference across a kink can forge a certificate, so a sample's gradient must predict one more value.</summary>
    private bool IsOnePiece<TObjective>(ref TObjective objective, Evaluator evaluator, ReadOnlySpan<double> x, double value, ReadOnlySpan<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> probe = _probe.Span;
        Vectors.AddScaled(x, -1, _steps.Span, probe);
        box.Clamp(probe);
        double surprise = evaluator.Call(ref objective, probe, []) - value, allowed = 4 * x.Length * _noise;
        for (int i = 0; i < x.Length; i++)
        {
            surprise -= gradient[i] * (probe[i] - x[i]);
            allowed += HarmlessError * _steps.Span[i];
        }

        // Steps too short to move the value would pass any function as flat.
        double steepest = Vectors.MaxMagnitude(_steepness.Span);
        return Math.Abs(surprise) <= allowed && (steepest == 0 || _noise <= Math.Max(HarmlessError, steepest / 10) * _longestStep);
    }

    /// <summary>The difference along an axis through the probe. The second side serves where the first has no room or lies outside the domain.</summary>
    private double Slope<TObjective>(ref TObjective objective, Evaluator evaluator, int index, double value)
        where TObjective : IObjective, allows ref struct
    {
        double from = _probe.Span[index], step = _steps.Span[index] = Math.Max(_steps.Span[index], Rounding.Noise(from));
        double forward = box.Clamp(index, from + step), backward = box.Clamp(index, from - step);
        if (forward - from < (from - backward) / 2)
            (forward, backward) = (backward, forward);

        double slope = forward == from ? 0 : Quotient(ref objective, evaluator, index, forward, value);
        return double.IsFinite(slope) || backward == from ? slope : Quotient(ref objective, evaluator, index, backward, value);
    }

    private double Quotient<TObjective>(ref TObjective objective, Evaluator evaluator, int index, double to, double value)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> probe = _probe.Span;
        double from = probe[index];
        probe[index] = to;
        double moved = evaluator.Call(ref objective, probe, []);
        probe[index] = from;
        _valueBits |= BitConverter.DoubleToInt64Bits(moved);
        return (moved - value) / (to - from);
    }
}
