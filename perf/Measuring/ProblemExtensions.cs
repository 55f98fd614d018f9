using GradientSampling.Problems;

namespace GradientSampling.Perf;

internal static class ProblemExtensions
{
    /// <summary>(value - best known) / (1 + |best known|), or NaN if no best value is known.</summary>
    public static double Gap(this Problem problem, double value) => (value - problem.BestKnown) / (1 + Math.Abs(problem.BestKnown));

    /// <summary>A solver of the problem's size, with its bounds and rows.</summary>
    public static Solver CreateSolver(this Problem problem, SolverOptions options, bool hasJacobian = true)
    {
        Solver solver = new(problem.Dimension, options);
        if (problem is ConstrainedProblem constrained)
            constrained.Constrain(solver, hasJacobian);
        else if (problem is { Lower: { } lower, Upper: { } upper })
            solver.SetBounds(lower, upper);
        return solver;
    }

    public static SolveResult Minimize(this Solver solver, IObjective objective, double[] x, bool withGradient, CancellationToken cancellation)
    {
        if (withGradient)
            return solver.Minimize(objective, x, cancellation);

        double[] unused = new double[x.Length];
        return solver.MinimizeWithoutGradient(point => objective.Evaluate(point, unused), x, cancellation);
    }
}
