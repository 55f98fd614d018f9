namespace GradientSampling;

/// <summary>Lets a formula stand where a <see cref="ConstraintFunction"/> is expected. It serves one call at a time.</summary>
internal sealed class TapedConstraints
{
    private readonly Tape _tape = new();
    private Var[] _outputs = [];

    public TapedConstraints(ConstraintFormula formula) => (Formula, Function) = (formula, Evaluate);

    public ConstraintFormula Formula { get; set; }

    /// <summary>Made once, so that a change of formula allocates nothing.</summary>
    public ConstraintFunction Function { get; }

    private void Evaluate(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian)
    {
        if (_outputs.Length < values.Length)
            _outputs = new Var[values.Length];
        Span<Var> outputs = _outputs.AsSpan(0, values.Length);
        outputs.Clear();

        using Tape.Recording recording = _tape.Record(x);
        Formula(recording.Variables, outputs);
        for (int row = 0; row < values.Length; row++)
            values[row] = jacobian.IsEmpty ? outputs[row].Value : recording.Differentiate(outputs[row], jacobian.Slice(row * x.Length, x.Length));
    }
}
