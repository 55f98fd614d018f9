using System.Text.Json;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>What the verb solve prints at its end.</summary>
/// <param name="CertificateHolds">Null if there was no certificate to check.</param>
internal sealed record SolveSummary(Problem Problem, string Preset, Solver Solver, double[] Point, SolveResult Result, bool? CertificateHolds)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    private bool? IsSolved =>
        Problem is ConstrainedProblem constrained ? constrained.Judge(Point).IsSolved : double.IsNaN(Problem.BestKnown) ? null : Result.Value <= Problem.SolvedValue;

    private string Standing =>
        Problem is ConstrainedProblem { IsFeasible: false } infeasible ? $"no point is feasible; the least violation is {infeasible.LeastViolation:G3}"
        : IsSolved is bool solved ? $"{(solved ? "solved" : "not solved")}; best known {Problem.BestKnown:G10}"
        : "no best value is known at this size";

    private string ViolationLine => Problem is ConstrainedProblem { Linear.Count: int linear, Nonlinear.Count: int nonlinear }
        ? $"{Environment.NewLine}Violation     {Result.Violation:G3} ({linear} linear and {nonlinear} nonlinear rows)"
        : "";

    private string Proof => CertificateHolds is bool holds ? $"; the certificate {(holds ? "re-checks" : "FAILS its re-check")}" : "";

    public string ToText() => $"""

        Problem       {Problem.Name}, n = {Problem.Dimension}{(Problem.Lower is null ? "" : ", bounded")}
        Preset        {Preset}, seed {Solver.Options.Seed}
        Status        {Result.Status}. {Result.Description}
        Value         {Result.Value:G10} ({Standing}){ViolationLine}
        Stationarity  {Result.Stationarity:G3} within radius {Result.Radius:G3}{Proof}
        Iterations    {Result.Iterations:N0} ({Result.NullSteps:N0} null steps, {Result.QpIterations:N0} QP iterations)
        Evaluations   {Result.Evaluations:N0}
        Time          {Result.Elapsed.TotalSeconds:F3} s ({Result.ObjectiveTime.TotalSeconds:F3} s in the objective)
        Vector path   {Solver.Backend.VectorPath}
        Back end      {Solver.Backend.Kind}
        """;

    public string ToJson() => JsonSerializer.Serialize(
        new
        {
            Problem = Problem.Name,
            Size = Problem.Dimension,
            Preset,
            Solver.Options.Seed,
            Status = Result.Status.ToString(),
            Result.Success,
            Value = Finite(Result.Value),
            Violation = Finite(Result.Violation),
            BestKnown = Finite(Problem.BestKnown),
            Solved = IsSolved,
            Stationarity = Finite(Result.Stationarity),
            Radius = Finite(Result.Radius),
            CertificateHolds,
            Result.Iterations,
            Result.NullSteps,
            Result.QpIterations,
            Result.Evaluations,
            Seconds = Result.Elapsed.TotalSeconds,
            ObjectiveSeconds = Result.ObjectiveTime.TotalSeconds,
            Solver.Backend.VectorPath,
            Backend = Solver.Backend.Kind.ToString(),
        },
        Json);

    /// <summary>JSON has no NaN or infinity.</summary>
    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
