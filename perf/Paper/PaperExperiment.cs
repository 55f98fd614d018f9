using System.Collections.Concurrent;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>One solve of the paper's experiment.</summary>
internal sealed record PaperRun(string Setting, int Active, int Member, int Run, PaperVariant Variant, SolveResult Result, double Value, PaperCounts Counts)
{
    public long Pivots => Result.QpIterations - Counts.Subproblems;
}

/// <summary>Members of the random family for each of three counts of active pieces, solved to 0.001 by each variant.</summary>
internal sealed record PaperExperiment(int Size, int Members, int Runs, long MaxEvaluations, IReadOnlyList<(string Name, PaperSetting Value)> Chosen)
{
    // The most that a parallel query accepts.
    private const int MostJobs = 512;

    public int Pieces => Size / 2;

    /// <summary>
    /// Yields the three variants' solves of one problem together. Runs are outermost and the counts of active pieces
    /// alternate, so that an interrupted experiment is a smaller, balanced one. A setting that never sampled is run once.
    /// </summary>
    public IEnumerable<PaperRun[]> Run(int jobs, TextWriter progress, CancellationToken cancellation)
    {
        HashSet<string> sampling = [];
        foreach (PaperRun[] comparison in RunAll(Plan([1], Chosen), jobs, progress, cancellation))
        {
            sampling.UnionWith(comparison.Where(solve => solve.Counts.Rounds > 0).Select(solve => solve.Setting));
            yield return comparison;
        }

        IEnumerable<Comparison> repeats = Plan(Enumerable.Range(2, Runs - 1), [.. Chosen.Where(setting => sampling.Contains(setting.Name))]);
        foreach (PaperRun[] comparison in RunAll(repeats, jobs, progress, cancellation))
            yield return comparison;
    }

    private IEnumerable<Comparison> Plan(IEnumerable<int> runs, IReadOnlyList<(string Name, PaperSetting Value)> settings) =>
        from run in runs
        from member in Enumerable.Range(1, Members)
        from quarters in Enumerable.Range(1, 3)
        from setting in settings
        select new Comparison(setting.Name, setting.Value, quarters * Pieces / 4, member, run);

    private IEnumerable<PaperRun[]> RunAll(IEnumerable<Comparison> plan, int jobs, TextWriter progress, CancellationToken cancellation)
    {
        var comparisons = Partitioner.Create(plan.TakeWhile(_ => !cancellation.IsCancellationRequested), EnumerablePartitionerOptions.NoBuffering)
            .AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Min(jobs, MostJobs)).WithMergeOptions(ParallelMergeOptions.NotBuffered)
            .Select(comparison => Solve(comparison, cancellation));
        foreach (PaperRun[] solves in comparisons.AsSequential().TakeWhile(solves => solves.All(solve => solve.Result.Status != SolveStatus.Cancelled)))
        {
            string counts = string.Join(", ", solves.Select(solve => $"{solve.Variant} {solve.Result.QpIterations}"));
            progress.WriteLine($"run {solves[0].Run}/{Runs}, problem {solves[0].Member}/{Members} with {solves[0].Active} active, {solves[0].Setting}: QP iterations {counts}");
            yield return solves;
        }
    }

    private PaperRun[] Solve(Comparison comparison, CancellationToken cancellation)
    {
        (string name, PaperSetting setting, int active, int member, int run) = comparison;
        RandomProblem problem = new(Size, Pieces, active, (ulong)member);
        SolverOptions limits = SolverOptions.PaperExact with { MaxEvaluations = MaxEvaluations, Seed = (ulong)run, TimeProvider = ThreadClock.Best };
        return [.. Enum.GetValues<PaperVariant>().Select(variant =>
        {
            (SolveResult result, double value, PaperCounts counts) = setting.Solve(problem, variant, limits, cancellation);
            return new PaperRun(name, active, member, run, variant, result, value, counts);
        })];
    }

    private sealed record Comparison(string Name, PaperSetting Setting, int Active, int Member, int Run);
}
