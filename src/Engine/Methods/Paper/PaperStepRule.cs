namespace GradientSampling;

/// <summary>The paper's Armijo-Wolfe search, by bisection.</summary>
internal sealed class PaperStepRule(PaperOptions options) : StepRule
{
    // The steps that the authors' program tries before it samples.
    private const double AuthorsGradientStep = 1e-4;
    private const double AuthorsShortStep = 0.01;
    private const double LeastBracketWidth = 1e-9;

    private double _longer;
    private double _shorter;
    private double _radius;
    private bool _hasSamples;
    private bool _mayGiveUp;

    /// <param name="directionNorm">‖d‖.</param>
    /// <param name="combinationNorm">‖Gy‖.</param>
    /// <param name="radius">ε.</param>
    /// <param name="hasSamples">The direction comes from more than the iterate's gradient.</param>
    /// <param name="mayGiveUp">The sample set has room, so a null step is of use.</param>
    public void Prepare(double directionNorm, double combinationNorm, double radius, bool hasSamples, bool mayGiveUp)
    {
        _longer = Math.Max(directionNorm, combinationNorm);
        _shorter = Math.Min(directionNorm, combinationNorm);
        (_radius, _hasSamples, _mayGiveUp) = (radius, hasSamples, mayGiveUp);
    }

    public override double Propose(in Bracket bracket)
    {
        if (options.SamplingRule == PaperSamplingRule.Authors && _mayGiveUp && bracket.Lower.Step == 0)
        {
            return bracket.Trials switch
            {
                0 => _hasSamples ? options.InitialStep : AuthorsGradientStep,
                1 when _hasSamples => AuthorsShortStep * options.InitialStep,
                _ => 0,
            };
        }

        if (!bracket.IsClosed && bracket.Lower.Step < options.InitialStep)
            return options.InitialStep;

        double lower = bracket.Lower.Step, upper = Math.Min(bracket.Upper.Step, options.MaxStep);
        double step = ((1 - options.BisectionWeight) * lower) + (options.BisectionWeight * upper);
        return (_mayGiveUp && step < options.MinStep) || upper - lower < LeastBracketWidth * upper ? 0 : step;
    }

    public override bool Decreases(in Trial origin, in Trial trial) =>
        origin.Value - trial.Value > options.ArmijoFactor * trial.Step * _longer * _longer;

    // Below the least step the search backtracks on the Armijo condition alone.
    public override bool Flattens(in Trial origin, in Trial trial) =>
        trial.Slope >= options.WolfeFactor * origin.Slope || trial.Step < options.MinStep;

    public override double PerturbationRadius(double step) => Math.Min(step, _radius) * (_shorter / _longer);
}
