namespace GradientSampling;

/// <summary>One solve of a <see cref="MultiStart"/>, such as <c>(solver, x, token) => solver.Minimize(objective, x, token)</c>.</summary>
/// <param name="solver">This thread's solver. It serves other starts too, so leave its settings as they are.</param>
/// <param name="x">On entry the start; afterwards the solution.</param>
/// <param name="cancellationToken">The multi-start's token.</param>
/// <returns>What the solver returned.</returns>
public delegate SolveResult LocalSolve(Solver solver, Span<double> x, CancellationToken cancellationToken);

/// <summary>What came of one start of a <see cref="MultiStart"/>.</summary>
public sealed class LocalSolution
{
    internal LocalSolution(int startIndex, double[] point, SolveResult result, bool isFeasible) =>
        (StartIndex, Point, Result, IsFeasible) = (startIndex, point, result, isFeasible);

    /// <summary>The start's place in the list of starts. Solving from it again gives this solution, and its certificate.</summary>
    public int StartIndex { get; }

    /// <summary>The best point of this solve.</summary>
    public double[] Point { get; }

    /// <summary>The status, the value at <see cref="Point"/>, and the counts of this solve.</summary>
    public SolveResult Result { get; }

    internal bool IsFeasible { get; }
}
