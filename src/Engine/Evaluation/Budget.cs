namespace GradientSampling;

/// <summary>Counts what a solve spends, and holds the first reason to end it.</summary>
internal sealed class Budget
{
    private TimeProvider _clock = TimeProvider.System;
    private CancellationToken _cancellation;
    private long _maxIterations;
    private long _maxEvaluations;
    private long _allowedTicks = long.MaxValue;
    private long _start;
    private long _objectiveTicks;

    /// <summary>Why the solve must end, or null while it may go on.</summary>
    public SolveStatus? Verdict { get; private set; }

    public bool IsSpent => Verdict.HasValue;

    public long Iterations { get; private set; }

    public long Evaluations { get; private set; }

    public long QpIterations { get; private set; }

    public long NullSteps { get; private set; }

    public long EvaluationsLeft => _maxEvaluations - Evaluations;

    /// <summary>Calls that one gradient costs: 1, or n + 2 by differences.</summary>
    public long CallsPerGradient { get; private set; }

    /// <summary>Effort in gradients, however they were obtained.</summary>
    public long Gradients => CallsPerGradient == 1 ? Evaluations : Evaluations / CallsPerGradient;

    public long Now => _clock.GetTimestamp();

    public TimeSpan Elapsed => _clock.GetElapsedTime(_start);

    public TimeSpan ObjectiveTime => _clock.GetElapsedTime(0, _objectiveTicks);

    public void Begin(SolverOptions options, int dimension, long callsPerGradient, CancellationToken cancellation)
    {
        _clock = options.TimeProvider;
        _start = _clock.GetTimestamp();
        _cancellation = cancellation;
        _maxIterations = options.MaxIterations ?? long.MaxValue;

        // Conversions from double saturate, so huge limits need no care.
        _maxEvaluations = options.MaxEvaluations ?? (long)((100_000 + (500.0 * dimension)) * callsPerGradient);
        _allowedTicks = options.TimeLimit is { } limit
            ? (long)Math.Ceiling(limit.Ticks * ((double)_clock.TimestampFrequency / TimeSpan.TicksPerSecond))
            : long.MaxValue;
        CallsPerGradient = callsPerGradient;
        Verdict = null;
        Iterations = Evaluations = QpIterations = NullSteps = _objectiveTicks = 0;
    }

    /// <summary>Ends the solve, unless an earlier reason already has.</summary>
    public void End(SolveStatus status) => Verdict ??= status;

    public bool AllowsIteration()
    {
        if (Iterations >= _maxIterations)
            End(SolveStatus.IterationLimit);
        return !IsSpent;
    }

    /// <summary>Looks at the token and the clock. Long computations call this between their parts.</summary>
    public bool IsInterrupted() => _allowedTicks == long.MaxValue ? IsInterruptedAt(_start) : IsInterruptedAt(_clock.GetTimestamp());

    /// <summary>Whether the objective may be called now. The start always may, so that there is a value to return.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryBeginCall(out long begun)
    {
        begun = _clock.GetTimestamp();
        if (Evaluations == 0)
            return true;
        if (!IsInterruptedAt(begun) && EvaluationsLeft <= 0)
            End(SolveStatus.EvaluationLimit);
        return !IsSpent;
    }

    public void EndCall(long begun) => _objectiveTicks += _clock.GetTimestamp() - begun;

    public void CountEvaluation() => Evaluations++;

    public void CountQpIteration() => QpIterations++;

    public void CountIteration(bool moved)
    {
        Iterations++;
        if (!moved && !IsSpent)
            NullSteps++;
    }

    private bool IsInterruptedAt(long now)
    {
        if (_cancellation.IsCancellationRequested)
            End(SolveStatus.Cancelled);
        else if (now - _start >= _allowedTicks)
            End(SolveStatus.TimeLimit);
        return IsSpent;
    }
}
