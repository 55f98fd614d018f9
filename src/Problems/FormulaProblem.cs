namespace GradientSampling.Problems;

/// <summary>A problem given by a function and a starting point.</summary>
internal sealed class FormulaProblem(string name, ObjectiveFunction function, double[] start, double bestKnown)
    : Problem(name, start.Length, bestKnown)
{
    public override double[] Start() => [.. start];

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => function(x, gradient);
}
