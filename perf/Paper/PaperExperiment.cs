using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>One solve of the paper's experiment.</summary>
internal sealed record PaperRun(string Setting, int Active, int Member, int Run, PaperVariant Variant, SolveResult Result);

/// <summary>Five members of the random family for each of three counts of active pieces, solved to 0.001 by each variant.</summary>
internal sealed record PaperExperiment(int Size, int Runs, long MaxEvaluations, IReadOnlyList<(string Name, PaperOptions Value)> Chosen)
{
    private const int Members = 5;

    /// <summary>Table 1 as printed, Table 1 with a least step of 0.0001, and the rule of the authors' program.</summary>
    public static Menu<PaperOptions> Settings { get; } = new(
        "setting",
        ("table1", new PaperOptions()),
        ("min-step", new PaperOptions { MinStep = 1e-4 }),
        ("authors", new PaperOptions { SamplingRule = SamplingRule.Authors }));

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
            foreach ((string setting, PaperOptions options) in Chosen)
            {
                PaperRun[] comparison = [.. Enum.GetValues<PaperVariant>().Select(variant =>
                    new PaperRun(setting, active, member, run, variant, Solve(problem, options with { Variant = variant }, run, cancellation)))];
                if (cancellation.IsCancellationRequested)
                    yield break;

                string counts = string.Join(", ", comparison.Select(solve => $"{solve.Variant} {solve.Result.QpIterations}"));
                progress.WriteLine($"run {run}/{Runs}, problem {member}/{Members} with {active} active, {setting}: QP iterations {counts}");
                yield return comparison;
            }
        }
    }

    private SolveResult Solve(Problem problem, PaperOptions paper, int run, CancellationToken cancellation)
    {
        using Solver solver = problem.CreateSolver(
            SolverOptions.PaperExact with { Paper = paper, Target = problem.SolvedValue, MaxEvaluations = MaxEvaluations, Seed = (ulong)run });
        return solver.Minimize(problem, problem.Start(), cancellation);
    }
}
