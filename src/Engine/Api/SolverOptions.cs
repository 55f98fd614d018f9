namespace GradientSampling;

/// <summary>The settings of a <see cref="Solver"/>. Start from a preset and change it with <c>with</c>.</summary>
public sealed record SolverOptions
{
    /// <summary>The tuned method. It is the same as <c>new SolverOptions()</c>.</summary>
    public static SolverOptions Default { get; } = new();

    /// <summary>GS-exact of Curtis and Li (2022), with their Table 1.</summary>
    public static SolverOptions PaperExact { get; } = OfPaper(PaperVariant.Exact);

    /// <summary>GS-inexact of Curtis and Li (2022), with their Table 1.</summary>
    public static SolverOptions PaperInexact { get; } = OfPaper(PaperVariant.Inexact);

    /// <summary>GS-inexact-agg of Curtis and Li (2022), with their Table 1.</summary>
    public static SolverOptions PaperAggregated { get; } = OfPaper(PaperVariant.Aggregated);

    /// <summary>
    /// The stopping tolerance on stationarity and radius: 1e-6, or 1e-4 in the paper's presets. The
    /// default method tightens it for small gradients and small points, and floors it at their rounding.
    /// </summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Stop once a value is at or below this. By default negative infinity.</summary>
    public double Target { get; init; } = double.NegativeInfinity;

    /// <summary>The most iterations, or null for no limit. Zero evaluates the start and returns.</summary>
    public long? MaxIterations { get; init; }

    /// <summary>The most calls of the objective, at least 1. Null allows 100,000 + 500 n gradients, so that every solve ends.</summary>
    public long? MaxEvaluations { get; init; }

    /// <summary>The wall-clock time after which no evaluation begins, or null for none. The start is always evaluated.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The pairs that limited-memory BFGS keeps. Null chooses dense BFGS if <see cref="MemoryBudget"/> allows it.</summary>
    public int? History { get; init; }

    /// <summary>
    /// The most bytes that the workspace may take. The solver fits itself to it with fewer samples, and then with limited memory.
    /// Null aims at 512 MiB, and takes more only where the dimension demands it.
    /// </summary>
    public long? MemoryBudget { get; init; }

    /// <summary>
    /// The size of the error in the objective's values, if it is known. Steps, radius and tests then stay above it.
    /// By default 0, and the solver measures it when values seem not to fit.
    /// </summary>
    public double Noise { get; init; }

    /// <summary>The seed of the random samples. Each solve starts from it afresh.</summary>
    public ulong Seed { get; init; }

    /// <summary>The library that does the dense block operations.</summary>
    public Backend Backend { get; init; }

    /// <summary>
    /// The most threads that work on a large dense matrix, the caller's among them. Every count gives the same bits,
    /// and the objective is called on the caller's thread alone. By default 1, which starts none.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>The clock behind <see cref="TimeLimit"/> and the reported times.</summary>
    public TimeProvider TimeProvider { get; init; } = TimeProvider.System;

    /// <summary>The parameters of the paper's algorithm, or null for the tuned method, which has none to set.</summary>
    public PaperOptions? Paper { get; init; }

    internal Ablation Ablation { get; init; }

    internal void Validate(int dimension)
    {
        Require.That(Tolerance is >= 0 and < double.PositiveInfinity, Tolerance, "finite and at least 0");
        Require.That(!double.IsNaN(Target), Target, "a number");
        Require.That(MaxIterations is null or >= 0, MaxIterations, "at least 0, or null");
        Require.That(MaxEvaluations is null or >= 1, MaxEvaluations, "at least 1, or null");
        Require.That(TimeLimit is null || TimeLimit >= TimeSpan.Zero, TimeLimit, "at least zero, or null");
        Require.That(History is null or >= 1, History, "at least 1, or null");
        Require.That(MemoryBudget is null or >= 1, MemoryBudget, "at least 1, or null");
        Require.That(Noise is >= 0 and < double.PositiveInfinity, Noise, "finite and at least 0");
        Require.That(Backend is >= Backend.Automatic and <= Backend.Managed, Backend, "Automatic, Mkl or Managed");
        Require.That(Threads >= 1, Threads, "at least 1");
        ArgumentNullException.ThrowIfNull(TimeProvider);
        Paper?.Validate(dimension);
    }

    /// <summary>Rejects a change to the settings that shaped a solver's workspace.</summary>
    internal void RequireWorkspaceOf(SolverOptions built)
    {
        const string Rule = "what the solver was constructed with";
        Require.That(History == built.History, History, Rule);
        Require.That(MemoryBudget == built.MemoryBudget, MemoryBudget, Rule);
        Require.That(Backend == built.Backend, Backend, Rule);
        Require.That(Threads == built.Threads, Threads, Rule);
        Require.That(Paper == built.Paper, Paper, Rule);
    }

    private static SolverOptions OfPaper(PaperVariant variant) => new() { Tolerance = 1e-4, Paper = new() { Variant = variant } };
}
