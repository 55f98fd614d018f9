using System.Numerics.Tensors;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>
/// What a user could do without constraints: add each row's violation to the objective, weighted by |∇f| / |∇c| at the start,
/// and raise all weights tenfold until a solve ends at a feasible point. Bounds stay bounds.
/// </summary>
internal sealed class PenaltyLoop : IObjective
{
    private const int MostRounds = 10;

    private readonly ConstrainedProblem _problem;
    private readonly IObjective _objective;
    private readonly (RowLimits Rows, double[] Values, double[] Jacobian, double[] Weights)[] _groups;
    private double _penalty;

    /// <param name="problem">The rows and the start.</param>
    /// <param name="objective">The problem's objective, behind whatever counts its calls.</param>
    public PenaltyLoop(ConstrainedProblem problem, IObjective objective)
    {
        (_problem, _objective) = (problem, objective);
        int n = problem.Dimension;
        double[] start = problem.Start(), gradient = new double[n];
        problem.Evaluate(start, gradient);
        _groups = [.. new RowLimits[] { problem.Linear, problem.Nonlinear }.Select(rows =>
        {
            double[] values = new double[rows.Count], jacobian = new double[rows.Count * n];
            rows.Evaluate(start, values, jacobian);
            return (rows, values, jacobian, jacobian.Chunk(n).Select(row => Steepness(gradient) / Steepness(row)).ToArray());
        })];
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = _objective.Evaluate(x, gradient);
        foreach ((RowLimits rows, double[] values, double[] jacobian, double[] weights) in _groups)
        {
            rows.Evaluate(x, values, jacobian);
            for (int row = 0; row < rows.Count; row++)
            {
                double excess = rows.Excess(row, values[row]), slope = excess == 0 ? 0 : Math.CopySign(_penalty * weights[row], excess);
                value += slope * excess;
                TensorPrimitives.MultiplyAdd(jacobian.AsSpan(row * x.Length, x.Length), slope, gradient, gradient);
            }
        }

        return value;
    }

    /// <summary>The limits in the options hold for all rounds together.</summary>
    /// <returns>The last solve's status, or <see cref="SolveStatus.Infeasible"/> if no weight was enough.</returns>
    public (SolveStatus Status, bool Success) Run(SolverOptions options, double[] x, bool withGradient, CancellationToken cancellation)
    {
        using Solver solver = new(x.Length, options);
        if (_problem is { Lower: { } lower, Upper: { } upper })
            solver.SetBounds(lower, upper);

        for (int round = 0; round < MostRounds; round++)
        {
            _penalty = Math.Pow(10, round);
            double[] reached = [.. x];
            SolveResult result = solver.Minimize(this, reached, withGradient, cancellation);
            if (result.Status != SolveStatus.Unbounded)
                reached.CopyTo(x, 0);

            bool isFeasible = result.Status != SolveStatus.Unbounded && _problem.Judge(x).Violation <= ConstrainedProblem.AllowedViolation;
            (long? calls, TimeSpan? time) = (solver.Options.MaxEvaluations - result.Evaluations, solver.Options.TimeLimit - result.Elapsed);
            if (isFeasible || calls < 1 || time < TimeSpan.Zero || result.Status is SolveStatus.NonFiniteStart or SolveStatus.Cancelled)
                return (result.Status, result.Success && isFeasible);
            solver.Options = options with { MaxEvaluations = calls, TimeLimit = time };
        }

        return (SolveStatus.Infeasible, false);
    }

    private static double Steepness(double[] gradient) => TensorPrimitives.Norm<double>(gradient) is > 0 and < double.PositiveInfinity and double norm ? norm : 1;
}
