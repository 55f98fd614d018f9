namespace GradientSampling.Tests;

/// <summary>One solve, audited against the promises that hold for every solve.</summary>
internal sealed record Run(SolveResult Result, double[] X)
{
    public SolveStatus Status => Result.Status;

    public double Value => Result.Value;

    public static Run Of(ObjectiveFunction function, double[] start, SolverOptions? options = null, double[]? lower = null, double[]? upper = null)
    {
        using Solver solver = new(start.Length, options);
        if (lower is not null)
            solver.SetBounds(lower, upper);
        return On(solver, new Recorder(function, lower, upper), start);
    }

    public static Run Of(Problem problem, SolverOptions? options = null) => Of(problem.Evaluate, problem.Start(), options, problem.Lower, problem.Upper);

    public static Run On(Solver solver, ObjectiveFunction function, double[] start) => On(solver, new Recorder(function), start);

    public static Run On(Solver solver, Recorder recorder, double[] start, CancellationToken cancellation = default)
    {
        double[] x = [.. start];
        Run run = new(solver.Minimize(recorder, x, cancellation), x);
        Audit.BestPoint(run, recorder);
        Audit.Status(run, recorder, solver.Options);
        Audit.Certificate(run, recorder, solver);
        return run;
    }

    /// <summary>A solve that gives the solver values only.</summary>
    public static Run WithoutGradient(ObjectiveFunction function, double[] start, SolverOptions? options = null, double[]? lower = null, double[]? upper = null)
    {
        using Solver solver = new(start.Length, options);
        if (lower is not null)
            solver.SetBounds(lower, upper);
        Recorder recorder = new(function, lower, upper);
        double[] x = [.. start];
        Run run = new(solver.MinimizeWithoutGradient(point => recorder.Evaluate(point, new double[point.Length]), x), x);
        Audit.BestPoint(run, recorder);
        Audit.Status(run, recorder, solver.Options);
        return run;
    }

    public Run Ends(params SolveStatus[] statuses) => Holds(statuses.Contains(Status), $"{string.Join(" or ", statuses)}");

    public Run EndsByItself() => Ends(SolveStatus.Stationary, SolveStatus.ConvergedToPrecision, SolveStatus.NoProgress);

    public Run Succeeds() => Holds(Result.Success, $"success");

    public Run Certifies() => Ends(SolveStatus.Stationary);

    public Run Reaches(double minimum, double gap = 1e-5) => Holds(Math.Abs(Value - minimum) <= gap, $"a value within {gap} of {minimum}");

    public Run Solves(Problem problem) => Holds(Value <= problem.SolvedValue, $"{problem} at or below {problem.SolvedValue}");

    public Run IsAt(double[] minimizer, double distance = 1e-5) =>
        Holds(X.Zip(minimizer).All(pair => Math.Abs(pair.First - pair.Second) <= distance), $"a point within {distance} of {Show(minimizer)}");

    public Run Takes(long mostEvaluations) => Holds(Result.Evaluations <= mostEvaluations, $"at most {mostEvaluations} evaluations");

    public Run Repeats(Run other) => Holds(
        X.Select(BitConverter.DoubleToInt64Bits).SequenceEqual(other.X.Select(BitConverter.DoubleToInt64Bits)) && Untimed(Result) == Untimed(other.Result),
        $"the bits of {other}");

    public Run Holds(bool condition, FormattableString expectation)
    {
        if (!condition)
            Assert.Fail($"Expected {expectation}; got {this}");
        return this;
    }

    public override string ToString() =>
        $"{Status}, f = {Value} at {Show(X)}, {Result.Evaluations} evaluations, stationarity {Result.Stationarity:G3}, radius {Result.Radius:G3}";

    private static SolveResult Untimed(SolveResult result) => result with { Elapsed = default, ObjectiveTime = default };

    private static string Show(double[] x) => $"({string.Join(", ", x.Take(4))}{(x.Length > 4 ? ", ..." : "")})";
}
