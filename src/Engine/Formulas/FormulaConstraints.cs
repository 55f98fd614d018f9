using System.Collections.Concurrent;

namespace GradientSampling;

/// <summary>
/// Gives the values and the Jacobian of a <see cref="ConstraintFormula"/> at a point, as a check of a <see cref="Certificate"/>
/// needs them. Several threads may call it at once, if they may call the formula.
/// </summary>
/// <param name="formula">The constraints.</param>
public sealed class FormulaConstraints(ConstraintFormula formula)
{
    private readonly ConstraintFormula _formula = formula ?? throw new ArgumentNullException(nameof(formula));
    private readonly ConcurrentQueue<TapedConstraints> _idleTapes = new();

    /// <summary>Computes each row's value and one gradient of it. This method is a <see cref="ConstraintFunction"/>.</summary>
    /// <param name="x">The point.</param>
    /// <param name="values">Receives one value for each row.</param>
    /// <param name="jacobian">Receives the gradients, row after row, unless it is empty. It need not be zeroed.</param>
    /// <exception cref="ArgumentException"><paramref name="jacobian"/> has another length than 0 or rows times variables.</exception>
    public void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian)
    {
        Require.That(jacobian.IsEmpty || jacobian.Length == (long)values.Length * x.Length, jacobian.Length, "0, or the rows times the variables");
        TapedConstraints taped = _idleTapes.TryDequeue(out TapedConstraints? idle) ? idle : new(_formula);
        taped.Function(x, values, jacobian);
        _idleTapes.Enqueue(taped);
    }
}
