using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>One solve of the paper's experiment.</summary>
internal sealed record PaperRun(string Setting, int Active, int Member, int Run, PaperVariant Variant, SolveResult Result, double Value);

/// <summary>Five members of the random family for each of three counts of active pieces, solved to 0.001 by each variant.</summary>
internal sealed record PaperExperiment(int Size, int Runs, long MaxEvaluations, IReadOnlyList<(string Name, PaperSetting Value)> Chosen)
{
    private const int Members = 5;

    public int Pieces => Size / 2;

    /// <summary>
    /// Yields the three variants' solves of one problem together. Runs are outermost and the counts
    /// of active pieces alternate, so that an interrupted experiment is a smaller, balanced one.
    /// </summary>
    public IEnumerable<PaperRun[]> Run(TextWriter progress, CancellationToken cancellation)
    {
        var plan = from run in Enumerable.Range(1, Runs)
                   from member in Enumerable.Range(1, Members)
                   from quarters in Enumerable.Range(1, 3)
                   select (run, member, active: quarters * Pieces / 4);
        foreach ((int run, int member, int active) in plan)
        {
            RandomProblem problem = new(Size, Pieces, active, (ulong)member);
            SolverOptions limits = SolverOptions.PaperExact with { MaxEvaluations = MaxEvaluations, Seed = (ulong)run };
            foreach ((string name, PaperSetting setting) in Chosen)
            {
                PaperRun[] comparison = [.. Enum.GetValues<PaperVariant>().Select(variant =>
                {
                    (SolveResult result, double value) = setting.Solve(problem, variant, limits, cancellation);
                    return new PaperRun(name, active, member, run, variant, result, value);
                })];
                if (cancellation.IsCancellationRequested)
                    yield break;

                string counts = string.Join(", ", comparison.Select(solve => $"{solve.Variant} {solve.Result.QpIterations}"));
                progress.WriteLine($"run {run}/{Runs}, problem {member}/{Members} with {active} active, {name}: QP iterations {counts}");
                yield return comparison;
            }
        }
    }
}
