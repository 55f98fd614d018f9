namespace GradientSampling;

/// <summary>One-sided differences that stay in the box, for objectives that give a value only.</summary>
internal sealed class FiniteDifferences(Arena arena, int dimension, Box box)
{
    private readonly Block _probe = arena.Block(dimension);

    /// <summary>Fills in the gradient at x. An entry that could not be found is NaN.</summary>
    public void Estimate<TObjective>(ref TObjective objective, Evaluator evaluator, ReadOnlySpan<double> x, double value, Span<double> gradient)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> probe = _probe.Span;
        x.CopyTo(probe);
        for (int i = 0; i < x.Length; i++)
        {
            double step = 1e-9 * Math.Max(1, Math.Abs(x[i]));
            double forward = box.Clamp(i, x[i] + step), backward = box.Clamp(i, x[i] - step);
            if (forward - x[i] < (x[i] - backward) / 2)
                (forward, backward) = (backward, forward);

            // The second side serves where the first lies outside the domain.
            gradient[i] = forward == x[i] ? 0 : Quotient(ref objective, evaluator, i, x[i], forward, value);
            if (!double.IsFinite(gradient[i]) && backward != x[i])
                gradient[i] = Quotient(ref objective, evaluator, i, x[i], backward, value);
        }
    }

    private double Quotient<TObjective>(ref TObjective objective, Evaluator evaluator, int index, double from, double to, double value)
        where TObjective : IObjective, allows ref struct
    {
        Span<double> probe = _probe.Span;
        probe[index] = to;
        double change = evaluator.Call(ref objective, probe, []) - value;
        probe[index] = from;
        return change / (to - from);
    }
}
