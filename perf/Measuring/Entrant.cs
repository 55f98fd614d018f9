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
    public override Outcome Solve(Problem problem, CancellationToken cancellation) => Follow([problem], cancellation)[0];

    /// <summary>Solves the first version of a problem from its start, and each later one warm from the solution before it.</summary>
    public Outcome[] Follow(Problem[] versions, CancellationToken cancellation)
    {
        using Solver solver = versions[0].CreateSolver(options);
        solver.WarmStart = true;
        double[] x = versions[0].Start();
        return [.. versions.Select(problem => Solve(problem, solver, x, cancellation))];
    }

    private Outcome Solve(Problem problem, Solver solver, double[] x, CancellationToken cancellation)
    {
        Trace trace = new(problem);
        SolveResult result = solver.Minimize(trace, x, withGradient, cancellation);
        trace.Stop();
        cancellation.ThrowIfCancellationRequested();
        return new(problem, Name, result.Status.ToString(), withGradient ? CertificateCheck.Holds(problem, solver, x, result) : null, trace);
    }
}
