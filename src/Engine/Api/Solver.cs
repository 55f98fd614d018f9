namespace GradientSampling;

/// <summary>
/// Minimizes functions with kinks, convex or not. Construction allocates the whole workspace and solves
/// allocate nothing, so build a solver once and call it many times.
/// </summary>
/// <remarks>A solver serves one solve at a time. Solvers share no mutable state.</remarks>
[System.Diagnostics.CodeAnalysis.SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required argument.")]
public sealed partial class Solver : IDisposable
{
    private Engine? _engine;
    private Certificate? _certificate;
    private SolverOptions _options;
    private WorkspaceShape _shape;
    private int _isBusy;

    // A view of the workspace may be read after Dispose, so that workspace must not go to another solver.
    private bool _hasShownWorkspace;

    /// <summary>Builds a solver and its workspace.</summary>
    /// <param name="dimension">The number of variables.</param>
    /// <param name="options">The settings; null means <see cref="SolverOptions.Default"/>.</param>
    /// <exception cref="ArgumentException">An option is invalid, or the workspace cannot fit in memory.</exception>
    /// <exception cref="DllNotFoundException"><see cref="GradientSampling.Backend.Mkl"/> was demanded and cannot be used.</exception>
    public Solver(int dimension, SolverOptions? options = null)
    {
        _options = options ?? SolverOptions.Default;
        _shape = new(dimension);
        _engine = Workspace.Build(_shape, _options, out BackendInfo backend);
        _engine.ForgetOutcome();
        _certificate = new(_engine.Method.Certifier);
        Dimension = dimension;
        Backend = backend;
    }

    /// <summary>The number of variables.</summary>
    public int Dimension { get; }

    /// <summary>The back end and vector path in use, and why MKL was passed over if it was.</summary>
    public BackendInfo Backend { get; }

    /// <summary>
    /// The settings of later solves. All may change but those that shaped the workspace:
    /// <see cref="SolverOptions.History"/>, <see cref="SolverOptions.MemoryBudget"/>, <see cref="SolverOptions.Backend"/>, <see cref="SolverOptions.Threads"/> and <see cref="SolverOptions.Paper"/>.
    /// </summary>
    public SolverOptions Options
    {
        get => _options;
        set
        {
            ArgumentNullException.ThrowIfNull(value);
            using Lease lease = new(this);
            value.Validate(Dimension);
            value.RequireWorkspaceOf(_options);
            _options = value;
        }
    }

    /// <summary>
    /// Whether a solve starts from the curvature that the last one learned, to continue it or to follow an
    /// objective that has changed a little. No old gradient enters a certificate, and under
    /// nonlinear constraints nothing is kept. By default false.
    /// </summary>
    public bool WarmStart
    {
        get => Engine.WarmStart;
        set
        {
            using Lease lease = new(this);
            lease.Engine.WarmStart = value;
        }
    }

    /// <summary>Sees each iteration of later solves, and can stop them. By default null.</summary>
    public SolveObserver? Observer
    {
        get => Engine.Progress.Observer;
        set
        {
            using Lease lease = new(this);
            lease.Engine.Progress.Observer = value;
        }
    }

    /// <summary>The proof of the last solve's <see cref="SolveStatus.Stationary"/>, valid until the next solve.</summary>
    public Certificate Certificate => Show(_certificate ?? throw new ObjectDisposedException(nameof(Solver)));

    /// <summary>
    /// The gradient at the point that the last solve returned, or its estimate by differences. Its entries are NaN
    /// if the solve found none there. Valid until the next solve.
    /// </summary>
    public ReadOnlySpan<double> Gradient => Show(Engine).Evaluator.Best.Gradient;

    private Engine Engine => _engine ?? throw new ObjectDisposedException(nameof(Solver));

    /// <summary>The memory that a solver would reserve, without reserving it. Short solves touch only a part.</summary>
    /// <param name="dimension">The number of variables.</param>
    /// <param name="options">The settings; null means <see cref="SolverOptions.Default"/>.</param>
    /// <returns>The size in bytes, less a few kilobytes of fixed objects.</returns>
    /// <exception cref="ArgumentException">The dimension or an option is invalid.</exception>
    public static long GetWorkspaceBytes(int dimension, SolverOptions? options = null) => Workspace.Bytes(new(dimension), options ?? SolverOptions.Default);

    /// <summary>Minimizes an objective. An exception from it passes through, and the solver stays usable.</summary>
    /// <typeparam name="TObjective">A struct is called directly, on one copy that lasts the whole solve.</typeparam>
    /// <param name="objective">The function and its gradient.</param>
    /// <param name="x">On entry the start; afterwards the best point evaluated. Under constraints a feasible one beats any other.</param>
    /// <param name="cancellationToken">Ends the solve as <see cref="SolveStatus.Cancelled"/>.</param>
    /// <returns>The status, the value at <paramref name="x"/>, and the counts.</returns>
    /// <exception cref="ArgumentException"><paramref name="x"/> has the wrong length or an entry that is not finite.</exception>
    /// <exception cref="InvalidOperationException">The solver is busy with another solve.</exception>
    public SolveResult Minimize<TObjective>(TObjective objective, Span<double> x, CancellationToken cancellationToken = default)
        where TObjective : IObjective, allows ref struct
    {
        if (!typeof(TObjective).IsValueType)
            ArgumentNullException.ThrowIfNull(Unsafe.As<TObjective, object>(ref objective), nameof(objective));
        return Run(objective, hasGradient: true, x, cancellationToken);
    }

    /// <inheritdoc cref="Minimize{TObjective}(TObjective, Span{double}, CancellationToken)"/>
    public SolveResult Minimize(ObjectiveFunction objective, Span<double> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Minimize(new DelegateObjective(objective), x, cancellationToken);
    }

    /// <summary>
    /// Minimizes a function that gives only its value, by one-sided differences. Each gradient takes n + 2
    /// calls, and every call counts as an evaluation. The certificate holds for the differences, to a
    /// tolerance that they can support, and not for the true gradient.
    /// </summary>
    /// <param name="function">The function.</param>
    /// <param name="x">On entry the start; afterwards the best point evaluated. Under constraints a feasible one beats any other.</param>
    /// <param name="cancellationToken">Ends the solve as <see cref="SolveStatus.Cancelled"/>.</param>
    /// <inheritdoc cref="Minimize{TObjective}(TObjective, Span{double}, CancellationToken)"/>
    public SolveResult MinimizeWithoutGradient(ValueFunction function, Span<double> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Run(new ValueObjective(function), hasGradient: false, x, cancellationToken);
    }

    /// <summary>Minimizes by differences, and hands those of each gradient to the objective as one batch.</summary>
    /// <param name="objective">The function. The spans for its gradients arrive empty.</param>
    /// <param name="x">On entry the start; afterwards the best point evaluated. Under constraints a feasible one beats any other.</param>
    /// <param name="cancellationToken">Ends the solve as <see cref="SolveStatus.Cancelled"/>.</param>
    /// <inheritdoc cref="MinimizeWithoutGradient(ValueFunction, Span{double}, CancellationToken)"/>
    [OverloadResolutionPriority(-1)]
    public SolveResult MinimizeWithoutGradient(BatchObjective objective, Span<double> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return Run(objective, hasGradient: false, x, cancellationToken);
    }

    /// <summary>
    /// States how much each variable may have to change, for later solves. Without it the solver judges by the start, the
    /// bounds and the gradients. Only the orders of magnitude matter. The sizes are copied, without allocation.
    /// </summary>
    /// <param name="sizes">One positive size for each variable.</param>
    /// <exception cref="ArgumentException">The length is wrong, or a size is not positive and finite. The old sizes then stay.</exception>
    public void SetTypicalSizes(ReadOnlySpan<double> sizes)
    {
        using Lease lease = new(this);
        Require.Length(sizes, Dimension);
        for (int i = 0; i < sizes.Length; i++)
        {
            if (sizes[i] is not (> 0 and < double.PositiveInfinity))
                throw Require.Invalid(nameof(sizes), sizes[i], i, "the size at index", "positive and finite");
        }

        lease.Engine.Sizes.State(sizes);
    }

    /// <summary>Lets later solves judge the variables' sizes for themselves.</summary>
    public void ClearTypicalSizes()
    {
        using Lease lease = new(this);
        lease.Engine.Sizes.State([]);
    }

    /// <summary>Ends the solver's threads and gives up the workspace, for a later solver to reuse. A solve under way runs to its end.</summary>
    public void Dispose()
    {
        _certificate = null;
        if (Interlocked.Exchange(ref _engine, null) is not { } engine)
            return;

        engine.Method.EndThreads();
        if (Interlocked.Exchange(ref _isBusy, 1) == 0 && !_hasShownWorkspace)
            engine.Arena.Release();
    }

    private T Show<T>(T view)
    {
        _hasShownWorkspace = true;
        return view;
    }

    private SolveResult Run<TObjective>(TObjective objective, bool hasGradient, Span<double> x, CancellationToken cancellation)
        where TObjective : IObjective, allows ref struct
    {
        using Lease lease = new(this);
        Require.Length(x, Dimension);
        Require.Finite(x);
        return lease.Engine.Run(objective, hasGradient, x, _options, cancellation);
    }

    /// <summary>Sole use of the engine, for as long as one call lasts.</summary>
    private readonly ref struct Lease
    {
        private readonly Solver _solver;

        public Lease(Solver solver)
        {
            _solver = solver;
            Engine = solver.Engine;
            if (Interlocked.Exchange(ref solver._isBusy, 1) == 1)
                throw new InvalidOperationException("The solver is busy with a solve. Give each thread and each nested solve its own solver.");
        }

        public Engine Engine { get; }

        public void Dispose() => Volatile.Write(ref _solver._isBusy, 0);
    }
}
