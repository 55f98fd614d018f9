namespace GradientSampling;

/// <summary>Lets a formula stand where an objective type is expected, given the sole use of a tape.</summary>
internal readonly struct TapedFormula(Formula formula, Tape tape) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        using Tape.Recording recording = tape.Record(x);
        return recording.Differentiate(formula(recording.Variables), gradient);
    }
}
