namespace GradientSampling;

/// <summary>Lets a delegate stand where an objective type is expected.</summary>
internal readonly struct DelegateObjective(ObjectiveFunction function) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => function(x, gradient);
}

/// <summary>An objective that leaves its gradient to <see cref="Differences"/>.</summary>
internal readonly struct ValueObjective(ValueFunction function) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => function(x);
}
