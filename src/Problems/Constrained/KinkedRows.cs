using System.Numerics.Tensors;
using static GradientSampling.Problems.Limit;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Problems with nonlinear rows, and kinks in the rows or in the objective.</summary>
internal static class KinkedRows
{
    public static IEnumerable<ConstrainedProblem> All() =>
    [
        // The first example of Curtis and Overton (2012). Objective and row both have a kink at the solution.
        new("CurtisOverton", x => 8 * Var.Abs(x[0] * x[0] - x[1]) + (1 - x[0]) * (1 - x[0]), [-1.2, 1], Square(1 - Math.Sqrt(0.5)))
        {
            Nonlinear = new((x, c) => c[0] = Var.Max(Math.Sqrt(2) * x[0], 2 * x[1]), AtMost(1)),
            Minimizer = [Math.Sqrt(0.5), 0.5],
        },
        SparseRecovery(64, new(37)),
        RobustProgram(12, new(38)),
        ChainedEllipses(50),
        ChainedPeaks(200),

        // An equation with kinks. The nearest point shrinks each entry by 1, or to 0.
        new("DiamondSurface", x => Var.Norm2((VarVector)x - (ReadOnlySpan<double>)[3, -2, 0.5, -0.25]), [0.1, 0.2, 0.3, 0.4], Math.Sqrt(2.3125))
        {
            Nonlinear = new((x, c) => c[0] = Var.Norm1(x), Exactly(3)),
            Minimizer = [2, -1, 0, 0],
        },
    ];

    /// <summary>Compressed sensing, after Curtis and Overton but in the 1-norm. A lasso's minimizer has the least norm for its residual.</summary>
    private static ConstrainedProblem SparseRecovery(int n, SplitMix random)
    {
        double[] signal = Tabulate(n, j => j % 8 == 0 ? 3 * random.Normal() : 0);
        SumFit lasso = Planted.Lasso("", Designs.Gaussian(n / 2, n, random), signal, weight: 5, random);
        DataMatrix sensors = new(lasso.Rows);
        double noise = TensorPrimitives.Norm(Tabulate(n / 2, i => lasso.Residual(i, signal)));
        return new($"SparseRecovery_{n}", x => Var.Norm1(x), Tabulate(n, _ => 1), TensorPrimitives.SumOfMagnitudes(signal))
        {
            Nonlinear = new((x, c) => c[0] = Var.Norm2(sensors * x - lasso.Targets), AtMost(noise)),
            Minimizer = signal,
        };
    }

    /// <summary>A linear program whose rows a'x ≤ b must hold for every a in an ellipsoid. Every second row is active.</summary>
    private static ConstrainedProblem RobustProgram(int n, SplitMix random)
    {
        double[] minimizer = random.Normals(n), values = new double[n], jacobian = new double[n * n];
        double[][] centres = Designs.Gaussian(n, n, random);
        DataMatrix[] spreads = [.. centres.Select(_ => new DataMatrix(Designs.Gaussian(n / 2, n, random)))];
        new FormulaConstraints(WorstCases).Evaluate(minimizer, values, jacobian);

        double[] multipliers = Tabulate(n, row => row % 2 == 0 ? random.Uniform(0.2, 1) : 0);
        double[] costs = Tabulate(n, j => -multipliers.Select((multiplier, row) => multiplier * jacobian[row * n + j]).Sum());
        return new($"RobustProgram_{n}", ConstrainedProblem.LinearCost(costs), new double[n], TensorPrimitives.Dot(costs, minimizer))
        {
            Nonlinear = new(WorstCases, [.. values.Select((value, row) => AtMost(value + row % 2))]),
            Minimizer = minimizer,
        };

        void WorstCases(ReadOnlySpan<Var> x, Span<Var> rows)
        {
            for (int row = 0; row < n; row++)
                rows[row] = Var.Dot(x, centres[row]) + 0.3 * Var.Norm2(spreads[row] * x);
        }
    }

    /// <summary>ChainedLQ under a chain of rows, in the manner of Karmitsa (2007). Each term is least where its own ellipse meets the diagonal.</summary>
    private static ConstrainedProblem ChainedEllipses(int n) =>
        new($"ChainedEllipses_{n}", ScalableProblems.Create("ChainedLQ", n).Evaluate, Tabulate(n, j => j % 3 - 1.5), -2 * (n - 1) / Math.Sqrt(3))
        {
            Nonlinear = new(
                (x, c) =>
                {
                    for (int i = 0; i < c.Length; i++)
                        c[i] = x[i] * x[i] + x[i + 1] * x[i + 1] + x[i] * x[i + 1];
                },
                [.. Enumerable.Repeat(AtMost(1), n - 1)]),
            Minimizer = Tabulate(n, _ => 1 / Math.Sqrt(3)),
        };

    /// <summary>ChainedLQ under one row with n - 1 kinks at the solution. A term is at least -2 times the root of the row's term, so all are equal there.</summary>
    private static ConstrainedProblem ChainedPeaks(int n) =>
        new($"ChainedPeaks_{n}", ScalableProblems.Create("ChainedLQ", n).Evaluate, Tabulate(n, j => j % 3 - 1.5), 1 - n)
        {
            Nonlinear = new(
                (x, c) =>
                {
                    for (int i = 1; i < n; i++)
                        c[0] += Var.Max(x[i - 1] * x[i - 1], x[i] * x[i]);
                },
                AtMost((n - 1) / 4.0)),
            Minimizer = Tabulate(n, _ => 0.5),
        };
}
