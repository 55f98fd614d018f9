using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GradientSampling.Native;

/// <summary>The kinds of C function that a solve can take.</summary>
internal enum ObjectiveKind
{
    WithGradient,
    Batched,
    WithoutGradient,
    BatchedWithoutGradient,
}

/// <summary>What a <c>gradsamp_solver</c> points to: a solver, and the settings that outlast its workspace.</summary>
internal sealed class Session
{
    // C callers expect to get memory back at once. A smaller workspace is mostly untouched, and the next solver would fault its pages in again.
    private const long LargeWorkspace = 128 << 20;

    private readonly Callbacks _callbacks = new();
    private readonly ValueFunction _valueFunction;
    private readonly Statement _statement;
    private SolverOptions _preset = SolverOptions.Default;
    private SolveResult _outcome;
    private bool _hasFiniteSolution;
    private int _isBusy;

    private Session(int dimension)
    {
        Solver = new(dimension);
        _valueFunction = _callbacks.Value;
        _statement = new(_callbacks.EvaluateConstraints);
    }

    public Solver Solver { get; private set; }

    public int CertificateCount => _callbacks.HasStopped ? 0 : Solver.Certificate.Count;

    public ReadOnlySpan<ConstraintTerm> CertificateTerms => _callbacks.HasStopped ? [] : Solver.Certificate.ConstraintTerms;

    public string Description => _callbacks.HasStopped
        ? "The caller stopped the solve."
        : _outcome.Description.Replace("GradientChecker.Check", "gradsamp_check_gradient");

    public static nint Create(int dimension) => GCHandle<Session>.ToIntPtr(new(new(dimension)));

    public static void Destroy(nint solver)
    {
        if (Release(solver) >= LargeWorkspace)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    public static Session Of(nint solver)
    {
        Arguments.RequireNotNull(solver, nameof(solver));
        return GCHandle<Session>.FromIntPtr(solver).Target;
    }

    public void Cancel() => _callbacks.Cancel();

    public void SetPreset(SolverOptions preset)
    {
        SetOptions(preset);
        _preset = preset;
    }

    public void Set<TInput>(Option option, TInput value) => SetOptions(option.Set(Solver.Options, value));

    public void Reset(Option option) => SetOptions(option.Reset(Solver.Options, _preset));

    public void SetBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => _statement.SetBounds(Solver, lower, upper);

    public void SetTypicalSizes(ReadOnlySpan<double> sizes) => _statement.SetTypicalSizes(Solver, sizes);

    public void SetLinear(ReadOnlySpan<double> matrix, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        _statement.SetLinear(Solver, matrix, lower, upper);
        _hasFiniteSolution = false;
    }

    public void SetNonlinear(int rows, Callback function, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, bool hasJacobian)
    {
        _statement.SetNonlinear(Solver, rows, lower, upper, hasJacobian);
        (_callbacks.Constraints, _hasFiniteSolution) = (function, false);
    }

    public void SetObserver(Callback observer) => Solver.Observer = _callbacks.SetObserver(observer);

    public (SolveStatus Status, SolveResult Outcome) Minimize(ObjectiveKind kind, Callback objective, Span<double> point)
    {
        CancellationToken token = _callbacks.Begin(objective);
        SolveResult outcome = kind switch
        {
            ObjectiveKind.WithGradient => Solver.Minimize(new HostObjective(_callbacks), point, token),
            ObjectiveKind.Batched => Solver.Minimize(_callbacks, point, token),
            ObjectiveKind.WithoutGradient => Solver.MinimizeWithoutGradient(_valueFunction, point, token),
            _ => Solver.MinimizeWithoutGradient(_callbacks, point, token),
        };
        (_outcome, _hasFiniteSolution) = (outcome, double.IsFinite(outcome.Value));

        // The engine may have put the NaN of a stopped call down to another cause, such as a bad start.
        return (_callbacks.HasStopped ? SolveStatus.Cancelled : outcome.Status, outcome);
    }

    /// <summary>What a stopped first call wrote is no gradient.</summary>
    public void CopyGradient(Span<double> gradient)
    {
        if (_hasFiniteSolution)
            Solver.Gradient.CopyTo(gradient);
        else
            gradient.Fill(double.NaN);
    }

    /// <returns>The size of the workspace. Not inlined, so that the caller's frame cannot keep it alive.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Release(nint solver)
    {
        Session session = Of(solver);
        GCHandle<Session>.FromIntPtr(solver).Dispose();
        session.Cancel();
        session.Solver.Dispose();
        return Solver.GetWorkspaceBytes(session.Solver.Dimension, session.Solver.Options);
    }

    private void SetOptions(SolverOptions options)
    {
        SolverOptions old = Solver.Options;
        if ((options.History, options.MemoryBudget, options.Threads, options.Backend, options.Paper) == (old.History, old.MemoryBudget, old.Threads, old.Backend, old.Paper))
        {
            Solver.Options = options;
            return;
        }

        Solver rebuilt = new(Solver.Dimension, options) { Observer = Solver.Observer, WarmStart = Solver.WarmStart };
        try
        {
            _statement.RepeatTo(rebuilt);
        }
        catch
        {
            rebuilt.Dispose();
            throw;
        }

        Solver.Dispose();
        Solver = rebuilt;
        _hasFiniteSolution = false;
    }

    /// <summary>The solver's own guard is not enough, because a setting may replace the solver.</summary>
    public readonly ref struct Lease
    {
        private readonly Session _session;

        public Lease(Session session)
        {
            _session = session;
            if (Interlocked.Exchange(ref session._isBusy, 1) == 1)
                throw new MisuseException(Error.Busy, "The solver is busy with another call. Give each thread and each nested solve its own solver.");
        }

        public void Dispose() => Volatile.Write(ref _session._isBusy, 0);
    }
}
