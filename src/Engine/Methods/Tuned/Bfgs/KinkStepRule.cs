namespace GradientSampling;

/// <summary>A weak Wolfe search that tells a kink from a curve, and does not land on it.</summary>
internal sealed class KinkStepRule : StepRule
{
    private const double ArmijoFactor = 1e-8;
    private const double WolfeFactor = 0.9;
    private const double Expansion = 4;
    private const int SteadyExpansions = 6;

    // While no step has been good: the share of the bracket to try where interpolation fails, and the least that it may give.
    private const double Contraction = 0.1;
    private const double LeastFraction = 0.01;
    private const double KinkRatio = 0.7;
    private const double Overshoot = 0.3;
    private const double TieSlope = 0.5;

    // A value is often a long sum, and so noisier than one rounding.
    private const double NoiseFactor = 8;

    private double _firstStep;
    private double _length;
    private double _resolution;

    /// <param name="firstStep">The step to try first.</param>
    /// <param name="length">The length of the direction.</param>
    /// <param name="resolution">The search ends when its bracket is shorter than this distance.</param>
    public void Prepare(double firstStep, double length, double resolution) => (_firstStep, _length, _resolution) = (firstStep, length, resolution);

    [MethodImpl(Compile.Hot)]
    public override double Propose(in Bracket bracket)
    {
        (Trial origin, Trial lower, Trial upper, int trials) = bracket;
        if (trials == 0)
            return origin.Slope < 0 ? _firstStep : 0;

        // Ever faster expansion crosses the range of doubles within the limit on trials.
        if (!bracket.IsClosed)
            return Math.ScaleB(Expansion * lower.Step, Math.Max(0, trials - SteadyExpansions));

        double width = upper.Step - lower.Step;
        if (width * _length < _resolution || width < 1e-6 * lower.Step)
            return 0;

        double fraction = Interpolate(origin, lower, upper) ?? (lower.Step > 0 ? 0.5 : Contraction);
        return lower.Step + (width * Math.Clamp(fraction, lower.Step > 0 ? 0.1 : LeastFraction, 0.9));
    }

    [MethodImpl(Compile.Hot)]
    public override bool Decreases(in Trial origin, in Trial trial)
    {
        // Where values cannot show the expected change, slopes decide.
        double change = trial.Value - origin.Value, noise = NoiseFactor * Rounding.Noise(origin.Value);
        if (Math.Abs(change) <= noise && -origin.Slope * trial.Step <= 4 * noise)
            return trial.Slope <= -origin.Slope;

        // On a tie between pieces, lowering one of them is progress although the value stays.
        if (change == 0)
            return Math.Abs(trial.Slope) <= -origin.Slope * TieSlope;
        return change < 0 && change <= ArmijoFactor * trial.Step * origin.Slope;
    }

    public override bool Flattens(in Trial origin, in Trial trial) => trial.Slope >= WolfeFactor * origin.Slope;

    public override double PerturbationRadius(double step) => 1e-8 * step * _length;

    /// <returns>Where to aim, as a fraction of the bracket; null if its ends fit no convex function.</returns>
    [MethodImpl(Compile.Hot)]
    private static double? Interpolate(in Trial origin, in Trial lower, in Trial upper)
    {
        double width = upper.Step - lower.Step;
        double excess = upper.Value - lower.Value - (lower.Slope * width), bend = (upper.Slope - lower.Slope) * width;

        // A parabola gives the ratio 1/2. Two lines give the share of the bracket that lies beyond their kink.
        double ratio = excess / bend;
        if (!(bend > 0 && ratio is > 0 and < 1.001))
            return null;
        if (ratio <= KinkRatio)
            return -lower.Slope * width / (2 * excess);

        // A point on the kink would spoil the next step, so aim between it and where the value is back at its start.
        double kink = Math.Max(0, 1 - ratio);
        double climb = upper.Slope > 0 ? 1 - ((upper.Value - origin.Value) / (upper.Slope * width)) : 1;
        return kink + (Overshoot * (Math.Clamp(climb, kink, 1) - kink));
    }
}
