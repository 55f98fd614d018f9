namespace GradientSampling;

/// <summary>One trial of a line search: a step, and the objective's value and slope there.</summary>
internal readonly record struct Trial(double Step, double Value, double Slope);

/// <summary>What a line search knows so far.</summary>
/// <param name="Origin">The start of the ray.</param>
/// <param name="Lower">The longest step that was good but too short; at first the origin.</param>
/// <param name="Upper">The shortest step that was too long; at first infinite. Its value is NaN if it left the domain.</param>
/// <param name="Trials">How many steps have been tried.</param>
internal record struct Bracket(Trial Origin, Trial Lower, Trial Upper, int Trials)
{
    public readonly bool IsClosed => double.IsFinite(Upper.Step);
}
