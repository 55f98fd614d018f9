using static GradientSampling.Problems.Limit;

namespace GradientSampling.Problems;

/// <summary>Problems that no point satisfies. In each, the last row is not at fault, and the minimizer is a point of least violation.</summary>
internal static class InfeasibleProblems
{
    public static IEnumerable<ConstrainedProblem> All() =>
    [
        new("ConflictingRows", x => Var.Norm1(x), [5, 1, -2], double.NaN)
        {
            Linear = new(([1, 1, 0], AtLeast(3)), ([1, 1, 0], AtMost(1)), ([0, 1, 1], AtMost(50))),
            LeastViolation = 1,
            Minimizer = [1, 1, 0],
        },
        new("DisjointDiscs", x => x[0] + Var.Abs(x[1] - 1), [3, 2], double.NaN)
        {
            Nonlinear = new(
                (x, c) => (c[0], c[1], c[2]) = (Var.Dot(x, x) - 4 * x[0] + 4, Var.Dot(x, x) + 4 * x[0] + 4, x[0] * x[1]),
                AtMost(1), AtMost(1), AtMost(50)),
            LeastViolation = 3,
            Minimizer = [0, 0],
        },
        new("BudgetBeyondNorm", x => Var.Max(x), [3, -1, 2, 0, -2, 1], double.NaN)
        {
            Linear = new(([1, 1, 1, 1, 1, 1], Exactly(3))),
            Nonlinear = new((x, c) => (c[0], c[1]) = (Var.Norm1(x), Var.Norm2(x)), AtMost(1), AtMost(50)),
            LeastViolation = 2,
            Minimizer = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5],
        },
    ];
}
