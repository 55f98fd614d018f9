namespace GradientSampling.Tests.Constraints;

/// <summary>Solves of a constrained problem, with every call of its objective checked and remembered.</summary>
internal sealed class Watched : IDisposable
{
    // A row holds to rounding if it is off by this share of its terms.
    private const double Rounding = 1e-13;

    private static readonly Dictionary<string, ConstrainedProblem> Problems = ConstrainedProblems.All().ToDictionary(problem => problem.Name);

    public Watched(ConstrainedProblem problem, SolverOptions? options = null, bool hasJacobian = true)
    {
        (Problem, Solver, X) = (problem, new(problem.Dimension, options), problem.Start());
        problem.Constrain(Solver, hasJacobian);
    }

    public Watched(string name, SolverOptions? options = null, bool hasJacobian = true)
        : this(Named(name), options, hasJacobian)
    {
    }

    public ConstrainedProblem Problem { get; }

    public Solver Solver { get; }

    /// <summary>The start of the next solve, and the outcome of the last.</summary>
    public double[] X { get; }

    public SolveResult Result { get; private set; }

    /// <summary>The last solve's calls.</summary>
    public List<(double Value, double Violation)> Calls { get; } = [];

    /// <summary>Runs inside each call, and gets its number from 1.</summary>
    public Action<int>? DuringCall { get; set; }

    public static ConstrainedProblem Named(string name) => Problems[name];

    public static TheoryData<string> Names(Func<ConstrainedProblem, bool> wanted) => [.. Problems.Values.Where(wanted).Select(problem => problem.Name)];

    public Watched Solve(CancellationToken cancellation = default) => Record(() => Solver.Minimize(
        (x, gradient) =>
        {
            RequireLinearRows(x);
            return Call(x, gradient);
        },
        X,
        cancellation));

    public Watched SolveWithoutGradient() => Record(() => Solver.MinimizeWithoutGradient(x => Call(x, new double[x.Length]), X));

    public Watched Ends(SolveStatus status) => Holds(Result.Status == status, $"{status}");

    public Watched Succeeds()
    {
        Assessment assessment = Problem.Judge(X);
        return Holds(Result.Success && assessment.IsSolved, $"success at a solution, but {assessment}");
    }

    public Watched Certifies()
    {
        Succeeds().Ends(SolveStatus.Stationary);
        CertificateSum sum = new(Problem, Solver, X, Result);
        double tolerance = Solver.Options.Tolerance;
        return Holds(sum.Flaw is null, $"a sound certificate. {sum.Flaw}")
            .Holds(Result.Radius <= 2.000001 * tolerance, $"a radius that meets the tolerance")
            .Holds(sum.Cancels(Math.Min(Result.Stationarity, tolerance)), $"fresh gradients that cancel");
    }

    /// <summary>No call that met the rows exactly was better, beyond what the tolerance on rows can be worth.</summary>
    public Watched ReturnsTheBestFeasiblePoint()
    {
        double best = Calls.Where(call => call.Violation == 0).Select(call => call.Value).DefaultIfEmpty(double.NaN).Min();
        return double.IsNaN(best) ? this : Holds(
            Problem.Judge(X).Violation <= ConstrainedProblem.AllowedViolation && Result.Value <= best,
            $"a feasible point at or below {best}");
    }

    public Watched Holds(bool condition, FormattableString expectation)
    {
        if (!condition)
            Assert.Fail($"{Problem}: expected {expectation}; got violation {Result.Violation:G3}, {Result}");
        return this;
    }

    public void Dispose() => Solver.Dispose();

    private Watched Record(Func<SolveResult> solve)
    {
        Calls.Clear();
        Result = solve();
        double violation = Math.Max(LargestExcess(Problem.Linear), LargestExcess(Problem.Nonlinear));
        double slack = Rounding * (1 + Problem.Linear.Units.Sum());
        return Holds(Result.Evaluations == Calls.Count, $"{Calls.Count} evaluations")
            .Holds(Calls.Count == 0 || Result.Value.Equals(Problem.Evaluate(X, new double[X.Length])), $"the returned point's own value")
            .Holds(Math.Abs(Result.Violation - violation) <= slack, $"the violation {violation}");
    }

    private double LargestExcess(RowLimits rows)
    {
        double[] values = new double[rows.Count];
        rows.Evaluate(X, values, []);
        return values.Select((value, row) => Math.Abs(rows.Excess(row, value))).DefaultIfEmpty().Max();
    }

    private double Call(ReadOnlySpan<double> x, Span<double> gradient)
    {
        for (int j = 0; j < x.Length; j++)
        {
            if (!double.IsFinite(x[j]) || x[j] < Problem.Lower?[j] || x[j] > Problem.Upper?[j])
                Assert.Fail($"{Problem}: call {Calls.Count + 1} has x[{j}] = {x[j]}.");
        }

        double value = Problem.Evaluate(x, gradient);
        Calls.Add((value, Problem.Nonlinear.Violation(x)));
        DuringCall?.Invoke(Calls.Count);
        return value;
    }

    private void RequireLinearRows(ReadOnlySpan<double> x)
    {
        double largest = x.ToArray().Max(Math.Abs);
        for (int row = 0; row < Problem.Linear.Count; row++)
        {
            double product = 0, size = 0;
            for (int j = 0; j < x.Length; j++)
            {
                double entry = Problem.Linear.Matrix[(row * x.Length) + j];
                (product, size) = (product + (entry * x[j]), size + (Math.Abs(entry) * largest));
            }

            if (Math.Abs(Problem.Linear.Excess(row, product)) > Rounding * size)
                Assert.Fail($"{Problem}: call {Calls.Count + 1} breaks row {row} by {Problem.Linear.Excess(row, product)}.");
        }
    }
}
