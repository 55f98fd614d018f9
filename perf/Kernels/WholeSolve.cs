using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The fastest of a few repeats of one solve on one back end.</summary>
internal sealed record WholeSolve(Problem Problem, string Preset, Backend Backend, SolveResult Result)
{
    public const int MostEvaluations = 3000;

    public double MicrosecondsPerIteration => Result.SolverTime.TotalMicroseconds / Result.Iterations;

    /// <summary>The random family under the default and the paper's aggregated method, and a small member of it.</summary>
    public static IEnumerable<WholeSolve> Run(int n, IReadOnlyList<Backend> backends, int repeats, CancellationToken cancellation)
    {
        static RandomProblem Random(int n) => new(n, Math.Max(1, n / 2), Math.Max(1, n / 4), seed: 1);
        Problem large = Random(n);
        (Problem Problem, string Preset, SolverOptions Options)[] cases =
        [
            (large, "default", SolverOptions.Default),
            (large, "paper-aggregated", SolverOptions.PaperAggregated),
            (Random(Math.Max(1, n / 10)), "default", SolverOptions.Default),
        ];
        foreach ((Problem problem, string preset, SolverOptions options) in cases)
        {
            foreach (Backend backend in backends)
            {
                using Solver solver = problem.CreateSolver(options with { Backend = backend, Target = problem.SolvedValue, MaxEvaluations = MostEvaluations });
                SolveResult best = Enumerable.Range(0, repeats).Select(_ => solver.Minimize(problem, problem.Start(), cancellation)).MinBy(result => result.SolverTime);
                cancellation.ThrowIfCancellationRequested();
                yield return new(problem, preset, backend, best);
            }
        }
    }
}
