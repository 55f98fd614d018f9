using System.Numerics.Tensors;
using static GradientSampling.Problems.Limit;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Problems whose rows are all linear. The two named MAD are minimax problems of Madsen and Schjær-Jacobsen (1978).</summary>
internal static class LinearlyConstrained
{
    public static IEnumerable<ConstrainedProblem> All() =>
    [
        new("MAD1", x => Var.Max(x[0] * x[0] + x[1] * x[1] + x[0] * x[1] - 1, Var.Sin(x[0]), -Var.Cos(x[1])), [1, 2], -0.389659516)
        {
            Linear = new(([1, 1], AtLeast(0.5))),
            Minimizer = [-0.400261857, 0.900261857],
        },
        new("MAD4", x => Var.Max(-Var.Exp(x[0] - x[1]), Var.Sinh(x[0] - 1) - 1, -Var.Log(x[1]) - 1), [-1, 0.01], -0.448910786)
        {
            Linear = new(([0.05, -1], AtLeast(-0.5))),
            Minimizer = [1.526434615, 0.576321731],
        },
        MinimaxFit("RowsMinimax_20", 20, _ => 1, new(31)),
        MinimaxFit("RowsMinimax_80", 80, _ => 1, new(32)),
        MinimaxFit("ScaledRowsMinimax_24", 24, row => Math.Pow(10, 5 * row % 13 - 6), new(33)),
        DolphFilter(16, stopBand: 0.3),
        OrderedGaps(10, new(34)),
        Assignment(6),
        Apex(5, new(35)),
    ];

    /// <summary>A planted fit under n / 2 rows, which are in turn an equation, at the upper limit, at the lower limit, and slack.</summary>
    public static ConstrainedProblem MinimaxFit(string name, int n, Func<int, double> unitOf, SplitMix random)
    {
        double[] minimizer = random.Normals(n), slopes = new double[n];
        List<(double[], Limit)> rows = [];
        int active = 0;
        foreach (double[] row in Designs.Gaussian(n / 2, n, random))
        {
            double at = TensorPrimitives.Dot(row, minimizer), push = random.Uniform(0.01, 0.05), unit = unitOf(rows.Count);
            (Limit limit, double multiplier) = (rows.Count % 4) switch
            {
                0 => (Exactly(at), push),
                1 => (AtMost(at), push),
                2 => (new Limit(at, at + 2), -push),
                _ => (new Limit(at - 1, at + 1), 0),
            };
            active += multiplier == 0 ? 0 : 1;
            TensorPrimitives.MultiplyAdd(row, -multiplier, slopes, slopes);
            rows.Add(([.. row.Select(entry => unit * entry)], limit.Times(unit)));
        }

        Box unbounded = Box.Around(minimizer, random, Place.Free) with { Slopes = slopes };
        MaxFit fit = Planted.Minimax(name, Designs.Correlated(4 * n, n, 0.5, random), minimizer, random, unbounded, tied: n - active + 1);
        return new(name, fit.Evaluate, new double[n], fit.BestKnown) { Linear = new(rows), Minimizer = minimizer };
    }

    /// <summary>
    /// The symmetric filter with unit gain at frequency 0 and the least gain, in percent, over a stop band. Its response is a Chebyshev
    /// polynomial in the frequency's cosine (Dolph, 1946), and the grid holds that polynomial's extrema.
    /// </summary>
    private static ConstrainedProblem DolphFilter(int n, double stopBand)
    {
        int degree = n - 1;
        double edge = Math.Cos(stopBand);
        double[] grid = Tabulate(8 * degree + 1, k => Math.Acos(Math.Max(-1, ((1 + edge) * Math.Cos(Math.PI * k / (8 * degree)) + edge - 1) / 2)));
        DataMatrix gains = new([.. grid.Select(frequency => Tabulate(n, j => 100 * Math.Cos(j * frequency)))]);

        double[] nodes = Tabulate(n, k => Math.PI * (k + 0.5) / n);
        return new($"DolphFilter_{n}", x => Var.NormMax(gains * x), new double[n], 100 / Response(0))
        {
            Linear = new((Tabulate(n, _ => 1), Exactly(1))),
            Minimizer = Tabulate(n, j => (j == 0 ? 1 : 2) * nodes.Average(node => Response(node) * Math.Cos(j * node)) / Response(0)),
        };

        double Response(double frequency) => (2 * Math.Cos(frequency) + 1 - edge) / (1 + edge) is var t && t > 1
            ? Math.Cosh(degree * Math.Acosh(t))
            : Math.Cos(degree * Math.Acos(t));
    }

    /// <summary>A rising sequence near some targets, with each gap charged to the power 1.5. It has no value out of order, as the start is.</summary>
    private static ConstrainedProblem OrderedGaps(int n, SplitMix random)
    {
        const double Rounding = 1e-12;
        double[] gaps = Tabulate(n - 1, i => i % 3 == 1 ? 0 : random.Uniform(0.2, 1));
        double[] minimizer = Tabulate(n, j => gaps.Take(j).Sum());
        double[] pulls = [.. gaps.Select(gap => gap == 0 ? -random.Uniform(0.2, 1) : 1.5 * Math.Sqrt(gap))];
        double[] targets = Tabulate(n, j => minimizer[j] + pulls.ElementAtOrDefault(j - 1) - pulls.ElementAtOrDefault(j));
        return new($"OrderedGaps_{n}", Cost, [.. minimizer.Reverse()], new FormulaObjective(Cost).Evaluate(minimizer, new double[n]))
        {
            Linear = new([.. Designs.Differences(n).Select(row => (row, AtLeast(0)))]),
            Minimizer = minimizer,
        };

        Var Cost(ReadOnlySpan<Var> x)
        {
            VarVector errors = (VarVector)x - targets;
            Var cost = Var.Dot(errors, errors) / 2;
            for (int i = 1; i < n; i++)
                cost += Var.Pow(x[i] - x[i - 1] is var gap && gap.Value is <= 0 and > -Rounding ? 0 : gap, 1.5);
            return cost;
        }
    }

    /// <summary>Matches two sorted lists at the least squared distance, which keeps their order. One equation is redundant, and every vertex degenerate.</summary>
    private static ConstrainedProblem Assignment(int size)
    {
        int n = size * size;
        double[] costs = Tabulate(n, k => Square(k / size - 2 * Math.Sqrt(k % size))), minimizer = Tabulate(n, k => Indicator(k / size == k % size));
        return new($"Assignment_{n}", ConstrainedProblem.LinearCost(costs), new double[n], TensorPrimitives.Dot(costs, minimizer))
        {
            Lower = new double[n],
            Upper = Tabulate(n, _ => double.PositiveInfinity),
            Linear = new([.. Enumerable.Range(0, 2 * size).Select(i => (Tabulate(n, k => Indicator(i == k / size || i == size + k % size)), Exactly(1)))]),
            Minimizer = minimizer,
        };
    }

    /// <summary>The point of a cone that is nearest, in the 1-norm, to one above its apex. Over three times as many faces as variables meet there, and each is stated twice.</summary>
    private static ConstrainedProblem Apex(int n, SplitMix random)
    {
        // Faces come in mirrored pairs, so that the cone lies below its apex, the point of all ones.
        double[][] faces = [.. Designs.Gaussian(3 * n / 2 + 1, n - 1, random).SelectMany(tilt => new double[][] { [.. tilt, 1], [.. tilt.Select(t => -t), 1] })];
        double[] target = [.. Tabulate(n - 1, _ => 1), 3];
        return new($"Apex_{n}", x => Var.Norm1((VarVector)x - target), Tabulate(n, j => 4 - 2 * j), 2)
        {
            Linear = new([.. faces.Concat(faces).Select(face => (face, AtMost(face.Sum())))]),
            Minimizer = Tabulate(n, _ => 1),
        };
    }
}
