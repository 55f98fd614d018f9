namespace GradientSampling;

public sealed partial class Solver
{
    /// <summary>
    /// One multiplier λ for each linear row, after a solve: positive at its upper limit and negative at its lower one, so that
    /// ∇f + A'λ + J'μ = 0. Without success they are estimates. Valid until the next solve.
    /// </summary>
    public ReadOnlySpan<double> LinearMultipliers => Show(Engine).Method.Certifier.Multipliers.Linear;

    /// <summary>One multiplier μ for each nonlinear row, as for <see cref="LinearMultipliers"/>.</summary>
    public ReadOnlySpan<double> NonlinearMultipliers => Show(Engine).Method.Certifier.Multipliers.Nonlinear;

    /// <summary>
    /// For each linear row, by how much the returned point lies above its upper limit or, if negative, below its lower one.
    /// Zero for a row that is met, so the others are the rows at fault. Valid until the next solve.
    /// </summary>
    public ReadOnlySpan<double> LinearViolations => Show(Engine).Violations.Linear;

    /// <summary>The same as <see cref="LinearViolations"/> for each nonlinear row; NaN if they were never evaluated.</summary>
    public ReadOnlySpan<double> NonlinearViolations => Show(Engine).Violations.Nonlinear;

    /// <summary>
    /// Confines later solves to a box. The objective is never called outside it, and a start outside is
    /// moved onto it. The bounds are copied, without allocation.
    /// </summary>
    /// <param name="lower">The lower bounds; negative infinity means none.</param>
    /// <param name="upper">The upper bounds; positive infinity means none. Equal bounds fix a variable.</param>
    /// <exception cref="ArgumentException">A length is wrong, a bound is NaN, or a lower bound exceeds its upper one. The old bounds then stay.</exception>
    /// <exception cref="NotSupportedException">A bound is finite, and the solver runs one of the paper's algorithms.</exception>
    public void SetBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        using Lease lease = new(this);
        Box box = lease.Engine.Evaluator.Region.Box;
        if (!Require.Bounds(lower, upper, Dimension))
        {
            box.Clear();
            return;
        }

        RequireDefaultMethod("bounds");
        box.Set(lower, upper);
    }

    /// <summary>Frees all variables in later solves.</summary>
    public void ClearBounds()
    {
        using Lease lease = new(this);
        lease.Engine.Evaluator.Region.Box.Clear();
    }

    /// <summary>
    /// Confines later solves to lower ≤ A x ≤ upper. A start that breaks a row is moved onto the rows, and the objective is called
    /// only where they hold to rounding, differences aside. The rows are copied. More rows than ever before take a new workspace.
    /// </summary>
    /// <param name="matrix">A, row after row: row r is <c>matrix.Slice(r * n, n)</c>.</param>
    /// <param name="lower">One lower limit for each row; negative infinity means none.</param>
    /// <param name="upper">The upper limits; positive infinity means none. Equal limits make an equation.</param>
    /// <exception cref="ArgumentException">
    /// A length is wrong, an entry is not finite, a lower limit exceeds its upper one, or the rows do not fit in memory. The old rows then stay.
    /// </exception>
    /// <exception cref="NotSupportedException">The solver runs one of the paper's algorithms.</exception>
    public void SetLinearConstraints(ReadOnlySpan<double> matrix, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        using Lease lease = new(this);
        Require.RowLimits(lower, upper);
        Require.Matrix(matrix, lower.Length, Dimension);
        if (lower.Length > _shape.LinearRows)
            Reshape(_shape with { LinearRows = lower.Length });

        LinearRows rows = Engine.Evaluator.Region.Rows;
        rows.Clear();
        for (int row = 0; row < lower.Length; row++)
            rows.Add(matrix.Slice(row * Dimension, Dimension), lower[row], upper[row]);
        Engine.ForgetOutcome();
    }

    /// <summary>Drops the linear constraints from later solves.</summary>
    public void ClearLinearConstraints() => SetLinearConstraints([], [], []);

    /// <summary>
    /// Asks of later solves that lower ≤ c(x) ≤ upper. The rows may be smooth or have kinks, and the start may break them.
    /// The limits are copied. Another number of rows than before takes a new workspace.
    /// </summary>
    /// <param name="constraints">Computes c and its Jacobian.</param>
    /// <param name="lower">One lower limit for each row; negative infinity means none.</param>
    /// <param name="upper">The upper limits; positive infinity means none. Equal limits make an equation.</param>
    /// <param name="hasJacobian">False has the solver take differences of the values.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, a limit is NaN, a lower limit exceeds its upper one, or the rows do not fit in memory. The old rows then stay.
    /// </exception>
    /// <exception cref="NotSupportedException">The solver runs one of the paper's algorithms.</exception>
    public void SetNonlinearConstraints(ConstraintFunction constraints, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, bool hasJacobian = true)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        using Lease lease = new(this);
        Require.RowLimits(lower, upper);
        if (lower.Length != _shape.NonlinearRows)
            Reshape(_shape with { NonlinearRows = lower.Length });
        Engine.Evaluator.Rows.Set(constraints, hasJacobian, lower, upper);
    }

    /// <summary>Drops the nonlinear constraints from later solves.</summary>
    public void ClearNonlinearConstraints() => SetNonlinearConstraints(static (_, _, _) => { }, [], []);

    private void RequireDefaultMethod(string feature)
    {
        if (_options.Paper is not null)
            throw new NotSupportedException($"The paper's presets take no {feature}; use SolverOptions.Default.");
    }

    /// <summary>Moves the problem's statement into a workspace of another shape.</summary>
    private void Reshape(WorkspaceShape shape)
    {
        RequireDefaultMethod("constraints");
        Engine old = Engine, engine = Workspace.Build(shape, _options, out _);
        engine.Inherit(old);
        old.Method.EndThreads();
        (_shape, _engine, _certificate) = (shape, engine, new(engine.Method.Certifier));
    }
}
