using System.Diagnostics;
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
    private const int MostRepeats = 20;

    public void WarmUp()
    {
        Problem problem = FitProblems.Minimax(30);
        timing.WarmUp(() => Solve(problem, Default, default, TimeSpan.Zero));
    }

    public SavingsRun[] Compare(Problem problem) =>
    [
        Solve(problem, Default, default, timing.Patience),
        Solve(problem, Exact, new(IsExact: true), timing.Patience),
        Solve(problem, NoAggregation, new(Planes: RoomForAllPlanes(problem)), timing.Patience),
    ];

    /// <summary>A call adds one plane at most, so a solve with room to spare tells how much is enough.</summary>
    private int RoomForAllPlanes(Problem problem)
    {
        int usual = TunedMethod.SampleCapacity(problem.Dimension, isDense: true);
        int most = (int)Math.Max(usual, Math.Min(options.MaxEvaluations ?? long.MaxValue, MostPlaneEntries / problem.Dimension));
        return (int)Math.Clamp(Solve(problem, NoAggregation, new(Planes: most), TimeSpan.Zero).Result.Evaluations, usual, most);
    }

    /// <summary>Repeats a short solve, and keeps the fastest.</summary>
    private SavingsRun Solve(Problem problem, string variant, Ablation ablation, TimeSpan patience)
    {
        // A memory budget would take the room for planes away again. The random family ends at its target, as in the paper.
        SolverOptions ablated = options with { Ablation = ablation, MemoryBudget = long.MaxValue, Target = problem is RandomProblem ? problem.SolvedValue : options.Target };
        using Solver solver = problem.CreateSolver(ablated);
        List<SolveResult> repeats = [];
        long start = Stopwatch.GetTimestamp();
        do
            repeats.Add(solver.Minimize(problem, problem.Start(), cancellation));
        while (repeats.Count < MostRepeats && Stopwatch.GetElapsedTime(start) < patience);

        cancellation.ThrowIfCancellationRequested();
        return new(problem, variant, repeats.MinBy(result => result.SolverTime), Solver.GetWorkspaceBytes(problem.Dimension, ablated), ablation.Planes);
    }
}
