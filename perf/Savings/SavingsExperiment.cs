using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>One solve by a variant of the default method.</summary>
/// <param name="Planes">The room for planes, where the variant sets it.</param>
internal sealed record SavingsRun(Problem Problem, string Variant, SolveResult Result, long WorkspaceBytes, int? Planes)
{
    public bool IsSolved => Result.Value <= Problem.SolvedValue;
}

/// <summary>Solves a problem by the default method, and again without each of the paper's two ideas.</summary>
internal sealed class SavingsExperiment(SolverOptions options, Timing timing, CancellationToken cancellation)
{
    public const string Default = "default";
    public const string Exact = "exact";
    public const string NoAggregation = "no-aggregation";

    // Points and gradients get 512 MiB at most.
    private const int MostPlaneEntries = 1 << 25;

    public void WarmUp()
    {
        Problem problem = FitProblems.Minimax(30);
        timing.WarmUp(() => Solve(problem, Default, default, Timing.Once));
    }

    public SavingsRun[] Compare(Problem problem) =>
    [
        Solve(problem, Default, default, timing),
        Solve(problem, Exact, new(IsExact: true), timing),
        Solve(problem, NoAggregation, new(Planes: RoomForAllPlanes(problem)), timing),
    ];

    /// <summary>A call adds one plane at most, so a solve with room to spare tells how much is enough.</summary>
    private int RoomForAllPlanes(Problem problem)
    {
        int usual = TunedMethod.SampleCapacity(problem.Dimension, isDense: true);
        int most = (int)Math.Max(usual, Math.Min(options.MaxEvaluations ?? long.MaxValue, MostPlaneEntries / problem.Dimension));
        return (int)Math.Clamp(Solve(problem, NoAggregation, new(Planes: most), Timing.Once).Result.Evaluations, usual, most);
    }

    private SavingsRun Solve(Problem problem, string variant, Ablation ablation, Timing repeats)
    {
        // A memory budget would take the room for planes away again. The random family ends at its target, as in the paper.
        SolverOptions ablated = options with { Ablation = ablation, MemoryBudget = long.MaxValue, Target = problem is RandomProblem ? problem.SolvedValue : options.Target };
        using Solver solver = problem.CreateSolver(ablated);
        SolveResult fastest = repeats.Fastest(() => solver.Minimize(problem, problem.Start(), cancellation), result => result.SolverTime.Ticks);
        cancellation.ThrowIfCancellationRequested();
        return new(problem, variant, fastest, Solver.GetWorkspaceBytes(problem.Dimension, ablated), ablation.Planes);
    }
}
