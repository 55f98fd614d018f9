using System.Numerics.Tensors;

namespace GradientSampling.Problems;

/// <summary>A problem with linear or nonlinear rows. Its start may break them.</summary>
public sealed class ConstrainedProblem : Problem
{
    /// <summary>The most by which a point that counts as feasible may break a row, in that row's <see cref="RowLimits.Units"/>.</summary>
    public const double AllowedViolation = 1e-6;

    private readonly ObjectiveFunction _objective;
    private readonly double[] _start;

    internal ConstrainedProblem(string name, ObjectiveFunction objective, double[] start, double bestKnown)
        : base(name, start.Length, bestKnown) => (_objective, _start, SolvedGap) = (objective, start, TightGap);

    internal ConstrainedProblem(string name, Formula objective, double[] start, double bestKnown)
        : this(name, new FormulaObjective(objective).Evaluate, start, bestKnown)
    {
    }

    /// <summary>The linear rows, of which there may be none.</summary>
    public LinearConstraints Linear { get; internal init; } = new();

    /// <summary>The nonlinear rows, of which there may be none.</summary>
    public NonlinearConstraints Nonlinear { get; internal init; } = new(static (_, _) => { });

    /// <summary>Zero if the problem is feasible. Otherwise the least violation, among points on the linear rows if those can be met.</summary>
    public double LeastViolation { get; internal init; }

    /// <summary>Whether some point meets all rows.</summary>
    public bool IsFeasible => LeastViolation == 0;

    /// <inheritdoc/>
    public override double[] Start() => [.. _start];

    /// <inheritdoc/>
    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => _objective(x, gradient);

    /// <summary>States the bounds and the rows on a solver, in place of any it had.</summary>
    /// <param name="solver">A solver of this problem's dimension.</param>
    /// <param name="hasJacobian">False has the solver take differences of the nonlinear rows.</param>
    public void Constrain(Solver solver, bool hasJacobian = true)
    {
        if (Lower is null || Upper is null)
            solver.ClearBounds();
        else
            solver.SetBounds(Lower, Upper);
        solver.SetLinearConstraints(Linear.Matrix, Linear.Lower, Linear.Upper);
        solver.SetNonlinearConstraints(Nonlinear.Function, Nonlinear.Lower, Nonlinear.Upper, hasJacobian);
    }

    /// <summary>Judges a point by fresh evaluations. For an infeasible problem, the gap is that of the violation.</summary>
    public Assessment Judge(ReadOnlySpan<double> x)
    {
        double violation = Math.Max(Linear.Violation(x), Nonlinear.Violation(x));
        for (int j = 0; Lower is not null && Upper is not null && j < Dimension; j++)
            violation = Math.Max(violation, Math.Max(Lower[j] - x[j], x[j] - Upper[j]));

        (double reached, double best) = IsFeasible ? (Evaluate(x, stackalloc double[Dimension]), BestKnown) : (violation, LeastViolation);
        double gap = (reached - best) / (1 + Math.Abs(best));
        return new(gap, violation, IsFeasible ? gap <= SolvedGap && violation <= AllowedViolation : gap <= SolvedGap);
    }

    /// <summary>Minimizes c'x.</summary>
    internal static ObjectiveFunction LinearCost(double[] costs) => (x, gradient) =>
    {
        costs.CopyTo(gradient);
        return TensorPrimitives.Dot(costs, x);
    };
}

/// <summary>How good a point is for a <see cref="ConstrainedProblem"/>.</summary>
/// <param name="Gap">The value's excess over the best known one, relative to 1 plus that one's magnitude.</param>
/// <param name="Violation">The most by which a bound or a row is broken, in its units.</param>
/// <param name="IsSolved">Whether both are small enough.</param>
public readonly record struct Assessment(double Gap, double Violation, bool IsSolved);
