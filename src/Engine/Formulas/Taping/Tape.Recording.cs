namespace GradientSampling;

internal sealed partial class Tape
{
    /// <summary>One call of a formula, or of several at one point. It gives the gradient of any number of outputs, by one reverse sweep each.</summary>
    public readonly ref struct Recording
    {
        private readonly Tape _tape;
        private readonly Tape? _outer;

        public Recording(Tape tape) => (_tape, _outer, _current) = (tape, _current, tape);

        public ReadOnlySpan<Var> Variables => _tape._variables;

        /// <summary>Writes the whole gradient of an output.</summary>
        /// <returns>The output's value.</returns>
        public double Differentiate(Var output, Span<double> gradient)
        {
            if (output.IsConstant)
                gradient.Clear();
            else
                _tape.Adjoints(output)[..Variables.Length].CopyTo(gradient);
            return output.Value;
        }

        public void Dispose()
        {
            _current = _outer;

            // An idle tape must not keep the caller's matrices alive.
            _tape._stages.Clear();
        }
    }
}
