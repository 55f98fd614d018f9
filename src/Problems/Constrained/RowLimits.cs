using System.Numerics.Tensors;

namespace GradientSampling.Problems;

/// <summary>Rows lower ≤ c(x) ≤ upper.</summary>
public abstract class RowLimits
{
    private protected RowLimits(IReadOnlyList<Limit> limits) =>
        (Lower, Upper, Units) = ([.. limits.Select(limit => limit.Lower)], [.. limits.Select(limit => limit.Upper)], [.. limits.Select(limit => limit.Unit)]);

    /// <summary>The number of rows.</summary>
    public int Count => Lower.Length;

    /// <summary>The lower limits; negative infinity means none.</summary>
    public double[] Lower { get; }

    /// <summary>The upper limits; positive infinity means none.</summary>
    public double[] Upper { get; }

    /// <summary>1, or the factor by which a row was badly scaled on purpose. Violations are divided by it.</summary>
    public double[] Units { get; }

    /// <summary>Computes the rows' values, and their gradients unless <paramref name="jacobian"/> is empty.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian);

    /// <summary>By how much a row's value lies above its upper limit or, if negative, below its lower one.</summary>
    public double Excess(int row, double value) => value - Math.Clamp(value, Lower[row], Upper[row]);

    /// <summary>The largest excess, in <see cref="Units"/>.</summary>
    public double Violation(ReadOnlySpan<double> x)
    {
        Span<double> values = stackalloc double[Count];
        Evaluate(x, values, []);
        double largest = 0;
        for (int row = 0; row < Count; row++)
            largest = Math.Max(largest, Math.Abs(Excess(row, values[row])) / Units[row]);
        return largest;
    }
}

/// <summary>Rows lower ≤ A x ≤ upper.</summary>
public sealed class LinearConstraints : RowLimits
{
    internal LinearConstraints(params IReadOnlyList<(double[] Row, Limit Limit)> rows)
        : base([.. rows.Select(row => row.Limit)]) => Matrix = [.. rows.SelectMany(row => row.Row)];

    /// <summary>A, row after row.</summary>
    public double[] Matrix { get; }

    /// <inheritdoc/>
    public override void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian)
    {
        for (int row = 0; row < Count; row++)
            values[row] = TensorPrimitives.Dot(Matrix.AsSpan(row * x.Length, x.Length), x);
        if (!jacobian.IsEmpty)
            Matrix.CopyTo(jacobian);
    }
}

/// <summary>Rows given by a function.</summary>
public sealed class NonlinearConstraints : RowLimits
{
    internal NonlinearConstraints(ConstraintFormula formula, params IReadOnlyList<Limit> limits)
        : base(limits) => Function = new FormulaConstraints(formula).Evaluate;

    /// <summary>The rows, as a solver takes them.</summary>
    public ConstraintFunction Function { get; }

    /// <inheritdoc/>
    public override void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian) => Function(x, values, jacobian);
}
