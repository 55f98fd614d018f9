using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>How one solver did on one problem.</summary>
/// <param name="CertificateHolds">Null if there was no certificate to check.</param>
internal sealed record Outcome(Problem Problem, string Solver, string Status, bool? CertificateHolds, Trace Trace)
{
    public double Gap => Problem.Gap(Trace.Best);

    /// <summary>The first value that solved the problem, or null if none did.</summary>
    public Improvement? Solved => Trace.FirstReaching(Problem.SolvedValue);
}

/// <summary>A solver in a comparison.</summary>
internal abstract class Entrant(string name)
{
    public string Name => name;

    /// <summary>Solves once, from the problem's own start.</summary>
    public abstract Outcome Solve(Problem problem, CancellationToken cancellation);
}

/// <summary>This library. The clock starts once the solver is constructed.</summary>
internal sealed class PresetEntrant(string name, SolverOptions options, bool withGradient = true) : Entrant(name)
{
    public override Outcome Solve(Problem problem, CancellationToken cancellation)
    {
        using Solver solver = problem.CreateSolver(options);
        double[] x = problem.Start();
        Trace trace = new(problem);
        SolveResult result = solver.Minimize(trace, x, withGradient, cancellation);
        trace.Stop();
        cancellation.ThrowIfCancellationRequested();
        return new(problem, Name, result.Status.ToString(), withGradient ? CertificateCheck.Holds(problem, solver, x, result) : null, trace);
    }
}
