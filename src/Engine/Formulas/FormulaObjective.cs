using System.Collections.Concurrent;

namespace GradientSampling;

/// <summary>
/// A formula as an <see cref="IObjective"/>: to get its value and gradient at a point, or to pass it to
/// <see cref="ParallelObjective"/>. Several threads may call it at once, if they may call the formula.
/// </summary>
/// <param name="formula">The function.</param>
public sealed class FormulaObjective(Formula formula) : IObjective
{
    private readonly Formula _formula = formula ?? throw new ArgumentNullException(nameof(formula));
    private readonly ConcurrentQueue<Tape> _idleTapes = new();

    /// <summary>Computes the value and one gradient at a point.</summary>
    /// <param name="x">The point.</param>
    /// <param name="gradient">Receives the gradient. It need not be zeroed.</param>
    /// <returns>The value.</returns>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Require.Length(gradient, x.Length);
        Tape tape = _idleTapes.TryDequeue(out Tape? idle) ? idle : new();
        double value = new TapedFormula(_formula, tape).Evaluate(x, gradient);
        _idleTapes.Enqueue(tape);
        return value;
    }
}
