namespace GradientSampling;

/// <summary>
/// The search of the sampling phase. Its first trial lies in the ball. Either the gradient there cuts off the
/// subproblem's solution, and the step is null, or the value still falls steeply, and the search goes on.
/// </summary>
internal sealed class ProbeStepRule : KinkStepRule
{
    private const double CutFactor = 0.5;
    private const int MaxTrialsInBall = 4;

    /// <summary>The slope along the direction that the samples promise.</summary>
    public double PromisedSlope { get; set; }

    public override double Propose(in Bracket bracket)
    {
        if (!(PromisedSlope < 0))
            return 0;

        bool isInBall = bracket.IsClosed && bracket.Lower.Step == 0;
        if (isInBall && (Cuts(bracket.Upper) || bracket.Trials >= MaxTrialsInBall))
            return 0;

        Trial origin = Promise(bracket.Origin);
        return base.Propose(bracket with { Origin = origin, Lower = bracket.Lower.Step > 0 ? bracket.Lower : origin });
    }

    public override bool Decreases(in Trial origin, in Trial trial) =>
        !(trial.Step <= FirstStep && Cuts(trial)) && base.Decreases(Promise(origin), trial);

    public override bool Flattens(in Trial origin, in Trial trial) => Cuts(trial);

    private bool Cuts(in Trial trial) => trial.Slope >= CutFactor * PromisedSlope;

    private Trial Promise(in Trial origin) => origin with { Slope = PromisedSlope };
}
