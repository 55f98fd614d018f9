using static GradientSampling.Problems.Limit;

namespace GradientSampling.Problems;

/// <summary>Smooth problems. Those named HS are from Hock and Schittkowski (1981), with their numbers and starts.</summary>
internal static class SmoothRows
{
    private const double Infinity = double.PositiveInfinity;

    public static IEnumerable<ConstrainedProblem> All() =>
    [
        new("HS6", x => Square(1 - x[0]), [-1.2, 1], 0)
        {
            Nonlinear = new((x, c) => c[0] = 10 * (x[1] - Square(x[0])), Exactly(0)),
            Minimizer = [1, 1],
        },

        // The solution is the tip of a cusp, where no multipliers exist.
        new("HS13", x => Square(x[0] - 2) + Square(x[1]), [-2, -2], 1)
        {
            Lower = [0, 0],
            Upper = [Infinity, Infinity],
            Nonlinear = new((x, c) => c[0] = Var.Pow(1 - x[0], 3) - x[1], AtLeast(0)),
            Minimizer = [1, 0],
        },

        // A penalty function is unbounded below at every weight.
        new("HS29", x => -x[0] * x[1] * x[2], [1, 1, 1], -16 * Math.Sqrt(2))
        {
            Nonlinear = new((x, c) => c[0] = Square(x[0]) + 2 * Square(x[1]) + 4 * Square(x[2]), AtMost(48)),
            Minimizer = [4, 2 * Math.Sqrt(2), 2],
        },
        new("HS39", x => -x[0], [2, 2, 2, 2], -1)
        {
            Nonlinear = new((x, c) => (c[0], c[1]) = (x[1] - Var.Pow(x[0], 3) - Square(x[2]), Square(x[0]) - x[1] - Square(x[3])), Exactly(0), Exactly(0)),
            Minimizer = [1, 1, 0, 0],
        },
        ScaledRosenSuzuki(),
        new("HS71", x => x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2], [1, 5, 5, 1], 17.0140173)
        {
            Lower = [1, 1, 1, 1],
            Upper = [5, 5, 5, 5],
            Nonlinear = new((x, c) => (c[0], c[1]) = (x[0] * x[1] * x[2] * x[3], Var.Dot(x, x)), AtLeast(25), Exactly(40)),
            Minimizer = [1, 4.74299964, 3.82114998, 1.37940829],
        },
        Wong(),

        // The second equation repeats the first, and the third row touches the circle at the solution.
        new("RepeatedCircle", x => x[0] + x[1], [2, 0.5], -2)
        {
            Nonlinear = new((x, c) => (c[0], c[1], c[2]) = (Var.Dot(x, x), Var.Norm2(x), x[0] * x[1]), Exactly(2), Exactly(Math.Sqrt(2)), AtMost(1)),
            Minimizer = [-1, -1],
        },
    ];

    /// <summary>HS43, with its two active rows in units ten orders of magnitude apart.</summary>
    private static ConstrainedProblem ScaledRosenSuzuki() =>
        new("ScaledHS43", x => Var.Dot(x, x) + Square(x[2]) + 7 * x[3] - 5 * x[0] - 5 * x[1] - 21 * x[2], [0, 0, 0, 0], -44)
        {
            Nonlinear = new(
                (x, c) =>
                {
                    c[0] = 1e-5 * (Var.Dot(x, x) + x[0] - x[1] + x[2] - x[3]);
                    c[1] = Var.Dot(x, x) + Square(x[1]) + Square(x[3]) - x[0] - x[3];
                    c[2] = 1e5 * (2 * Square(x[0]) + Square(x[1]) + Square(x[2]) + 2 * x[0] - x[1] - x[3]);
                },
                AtMost(8).Times(1e-5), AtMost(10), AtMost(5).Times(1e5)),
            Minimizer = [0, 1, 2, -1],
        };

    private static ConstrainedProblem Wong() => new(
        "HS100",
        x => Square(x[0] - 10) + 5 * Square(x[1] - 12) + Var.Pow(x[2], 4) + 3 * Square(x[3] - 11) + 10 * Var.Pow(x[4], 6)
            + 7 * Square(x[5]) + Var.Pow(x[6], 4) - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6],
        [1, 2, 0, 4, 0, 1, 1],
        680.6300573)
    {
        Nonlinear = new(
            (x, c) =>
            {
                c[0] = 2 * Square(x[0]) + 3 * Var.Pow(x[1], 4) + x[2] + 4 * Square(x[3]) + 5 * x[4];
                c[1] = 7 * x[0] + 3 * x[1] + 10 * Square(x[2]) + x[3] - x[4];
                c[2] = 23 * x[0] + Square(x[1]) + 6 * Square(x[5]) - 8 * x[6];
                c[3] = 4 * Square(x[0]) + Square(x[1]) - 3 * x[0] * x[1] + 2 * Square(x[2]) + 5 * x[5] - 11 * x[6];
            },
            AtMost(127), AtMost(282), AtMost(196), AtMost(0)),
        Minimizer = [2.33049935147, 1.95137236847, -0.47754139951, 4.36572624924, -0.62448695910, 1.03813099411, 1.59422667807],
    };

    private static Var Square(Var x) => x * x;
}
