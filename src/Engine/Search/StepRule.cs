namespace GradientSampling;

/// <summary>Tells the line search which steps to try and which to take.</summary>
internal abstract class StepRule
{
    /// <summary>The next step to try, or 0 to settle for the lower end of the bracket.</summary>
    public abstract double Propose(in Bracket bracket);

    /// <summary>The Armijo condition: the step is not too long.</summary>
    public abstract bool Decreases(in Trial origin, in Trial trial);

    /// <summary>The weak Wolfe condition: the step is not too short.</summary>
    public abstract bool Flattens(in Trial origin, in Trial trial);

    /// <summary>How far a trial point may be moved to find a finite gradient.</summary>
    public abstract double PerturbationRadius(double step);
}
