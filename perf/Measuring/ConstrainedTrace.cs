using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Stands between a solver and a constrained problem. A point is one call, whether the objective, the rows or both are asked for.</summary>
internal sealed class ConstrainedTrace(ConstrainedProblem problem) : IObjective
{
    /// <summary>Far above the rounding of any linear row in the set.</summary>
    private const double Slack = 1e-10;

    private readonly double[] _latest = new double[problem.Dimension];

    public long Calls { get; private set; }

    /// <summary>Calls of the objective where a linear row is broken.</summary>
    public long CallsOffTheRows { get; private set; }

    /// <summary>Null until a point solves the problem.</summary>
    public long? CallsToSolve { get; private set; }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Count(x);
        CallsOffTheRows += problem.Linear.Violation(x) > Slack ? 1 : 0;
        return problem.Evaluate(x, gradient);
    }

    public void EvaluateRows(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian)
    {
        if (Calls == 0 || !x.SequenceEqual(_latest))
            Count(x);
        problem.Nonlinear.Evaluate(x, values, jacobian);
    }

    private void Count(ReadOnlySpan<double> x)
    {
        x.CopyTo(_latest);
        Calls++;
        if (CallsToSolve is null && problem.Judge(x).IsSolved)
            CallsToSolve = Calls;
    }
}
