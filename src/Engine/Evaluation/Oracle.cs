namespace GradientSampling;

/// <summary>The user's objective during one solve. Every call of it passes through here, and is counted, timed and kept within the budget.</summary>
internal sealed class Oracle(Budget budget)
{
    private StackCall _objective;
    private BatchObjective? _batch;

    public bool HasGradient { get; private set; }

    /// <param name="local">A local variable that lasts until <see cref="Detach"/>.</param>
    /// <param name="hasGradient">False if it gives values only.</param>
    /// <remarks>Native AOT's compiler fails on this function pointer if it is inlined into shared generic code.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Attach<TObjective>(ref TObjective local, bool hasGradient)
        where TObjective : IObjective, allows ref struct
    {
        _objective = StackCall.To<TObjective, Caller<TObjective>>(ref local);
        _batch = typeof(TObjective).IsValueType ? null : Unsafe.As<TObjective, object>(ref local) as BatchObjective;
        HasGradient = hasGradient;
    }

    public void Detach() => (_objective, _batch) = (default, null);

    /// <param name="x">A finite point.</param>
    /// <param name="gradient">Is written if the objective has one.</param>
    /// <param name="value">NaN if no call was made.</param>
    /// <returns>Whether the budget allowed the call.</returns>
    [MethodImpl(Compile.Hot)]
    public bool TryCall(ReadOnlySpan<double> x, Span<double> gradient, out double value)
    {
        value = double.NaN;
        gradient.Clear();
        if (!budget.TryBeginCall(out long begun))
            return false;

        value = _objective.Invoke(x, HasGradient ? gradient : []);
        budget.EndCall(begun);
        budget.CountEvaluation();
        return true;
    }

    /// <summary>Hands a round to an objective that takes batches. Its points count when <see cref="TryCall(Round, int, Span{double}, out double)"/> reads them.</summary>
    public void Prefetch(Round round)
    {
        int count = (int)Math.Min(round.Count, budget.EvaluationsLeft);
        if (_batch is null || count < 2 || !budget.TryBeginCall(out long begun))
            return;

        round.Fetch(_batch, count);
        budget.EndCall(begun);
    }

    /// <summary>Reads a point's result from the batch, or makes its call now.</summary>
    public bool TryCall(Round round, int index, Span<double> gradient, out double value)
    {
        if (index >= round.Fetched || budget.IsSpent)
            return TryCall(round[index], gradient, out value);

        value = round.Read(index, gradient);
        budget.CountEvaluation();
        return true;
    }

    private struct Caller<TObjective> : ICaller<TObjective>
        where TObjective : IObjective, allows ref struct
    {
        public static double Call(ref TObjective target, ReadOnlySpan<double> input, Span<double> output) => target.Evaluate(input, output);
    }
}
