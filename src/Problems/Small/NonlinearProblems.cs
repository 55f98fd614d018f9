using System.Numerics.Tensors;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>The small problems that are not linear fits.</summary>
internal static class NonlinearProblems
{
    /// <summary>Starts on the floor of a narrow valley, where every step against a gradient goes up.</summary>
    public static Problem KinkedValley() => Create("KinkedValley", [-2, -1], [6, 3], 0, (x, g) =>
    {
        double across = x[0] - 2 * x[1], along = x[0] + x[1] - 9;
        g[0] = 500 * Sign(across) + Sign(along);
        g[1] = -1000 * Sign(across) + Sign(along);
        return 500 * Math.Abs(across) + Math.Abs(along);
    });

    /// <summary>Nonconvex, and starts on its curved kink.</summary>
    public static Problem KinkedRosenbrock() => Create("KinkedRosenbrock", [-1, 1], [1, 1], 0, (x, g) =>
    {
        double gap = x[0] * x[0] - x[1];
        g[0] = 16 * Sign(gap) * x[0] + 2 * (x[0] - 1);
        g[1] = -8 * Sign(gap);
        return 8 * Math.Abs(gap) + Square(x[0] - 1);
    });

    /// <summary>Nesterov's nonconvex function, whose kinks meet in a winding curve from the start to the minimum.</summary>
    public static Problem ChebyshevRosenbrock() => Create("ChebyshevRosenbrock", [-1, 1, 1], [1, 1, 1], 0, (x, g) =>
    {
        double f = Square(x[0] - 1) / 4;
        g[0] = (x[0] - 1) / 2;
        for (int i = 0; i < x.Length - 1; i++)
        {
            double gap = x[i + 1] - 2 * x[i] * x[i] + 1;
            f += Math.Abs(gap);
            g[i] -= 4 * x[i] * Sign(gap);
            g[i + 1] = Sign(gap);
        }

        return f;
    });

    /// <summary>Rosen and Suzuki's quadratically constrained program, with its constraints as an exact penalty.</summary>
    public static Problem ExactPenalty()
    {
        const double Weight = 100;
        SeparableQuadratic cost = new([1, 1, 2, 1], [-5, -5, -21, 7], 0);
        SeparableQuadratic[] constraints =
            [new([1, 1, 1, 1], [1, -1, 1, -1], -8), new([1, 2, 1, 2], [-1, 0, 0, -1], -10), new([2, 1, 1, 0], [2, -1, 0, -1], -5)];
        return Create("ExactPenalty", new double[4], [0, 1, 2, -1], -44, (x, g) =>
        {
            double f = cost.Add(1, x, g);
            foreach (SeparableQuadratic constraint in constraints)
                f += constraint.Add(Weight * Indicator(constraint.At(x) > 0), x, g);
            return f;
        });
    }

    /// <summary>A largest eigenvalue whose minimum is the Lovász number of an odd cycle.</summary>
    public static Problem MaxEigenvalue(int vertices)
    {
        double cosine = Math.Cos(Math.PI / vertices), theta = vertices * cosine / (1 + cosine);
        double[] minimizer = Tabulate(vertices, _ => (theta - vertices) / 2);
        return Create("MaxEigenvalue", Tabulate(vertices, i => Math.Sin(i)), minimizer, theta, CycleEigenvalue.Largest);
    }

    /// <summary>A weighted sum of distances. It starts on one anchor, and ends on another that just outweighs the pull of the rest.</summary>
    public static Problem SumOfNorms(int n, SplitMix random)
    {
        double[][] anchors = Designs.Gaussian(2 * n, n, random);
        double[] pull = new double[n];
        double minimum = anchors.Skip(1).Sum(anchor => AddDistance(1, anchor, anchors[0], pull));
        double firstWeight = 1.05 * TensorPrimitives.Norm(pull);
        return Create("SumOfNorms", anchors[1], anchors[0], minimum, (x, g) =>
        {
            double f = 0;
            for (int k = 0; k < anchors.Length; k++)
                f += AddDistance(k == 0 ? firstWeight : 1, anchors[k], x, g);
            return f;
        });
    }

    /// <summary>The smallest ball around points far from the origin. The centre is in the hull of the n / 2 that touch it.</summary>
    public static Problem EnclosingBall(int n, SplitMix random)
    {
        const double Radius = 25;
        int touching = n / 2;
        double[] centre = Tabulate(n, _ => 1000 + 100 * random.Normal());
        double[][] points = Designs.Gaussian(5 * n, n, random);
        points[0] = Tabulate(n, j => -points[1..touching].Sum(direction => direction[j]));
        for (int k = 0; k < points.Length; k++)
        {
            double distance = k < touching ? Radius : Radius * random.Uniform(0.5, 0.99);
            TensorPrimitives.MultiplyAdd(points[k], distance / TensorPrimitives.Norm(points[k]), centre, points[k]);
        }

        return Create("EnclosingBall", new double[n], centre, Radius, (x, g) =>
        {
            LargestMagnitude farthest = default;
            for (int k = 0; k < points.Length; k++)
                farthest.Offer(k, TensorPrimitives.Distance(points[k], x));
            return AddDistance(1, points[farthest.Index], x, g);
        });
    }

    /// <summary>Nonconvex: recovers a signal, up to sign, from squared measurements.</summary>
    public static Problem PhaseRetrieval(int n, SplitMix random)
    {
        double[][] rows = Designs.Gaussian(8 * n, n, random);
        double[] signal = random.Normals(n), intensities = [.. rows.Select(row => Square(TensorPrimitives.Dot(row, signal)))];
        return Create("PhaseRetrieval", random.Normals(n), signal, 0, (x, g) =>
        {
            double f = 0;
            for (int i = 0; i < rows.Length; i++)
            {
                double amplitude = TensorPrimitives.Dot(rows[i], x), error = amplitude * amplitude - intensities[i];
                f += Math.Abs(error);
                TensorPrimitives.MultiplyAdd(rows[i], 2 * amplitude * Sign(error), g, g);
            }

            return f;
        });
    }

    /// <summary>The largest of n weighted errors, all of which tie at the start.</summary>
    public static Problem TiedStart(int n)
    {
        double[] weights = Tabulate(n, i => Math.ScaleB(1, i % 11 - 5));
        return Create("TiedStart", new double[n], [.. weights.Select(weight => 1 / weight)], 0, (x, g) =>
        {
            LargestMagnitude top = default;
            for (int i = 0; i < x.Length; i++)
                top.Offer(i, weights[i] * x[i] - 1);
            g[top.Index] = top.Sign * weights[top.Index];
            return top.Magnitude;
        });
    }

    private static FormulaProblem Create(string name, double[] start, double[] minimizer, double minimum, ObjectiveFunction function) =>
        new(name, function, start, minimum) { Minimizer = minimizer, SolvedGap = Problem.TightGap };

    /// <summary>Adds the gradient of a weighted distance to g, and returns its value.</summary>
    private static double AddDistance(double weight, ReadOnlySpan<double> anchor, ReadOnlySpan<double> x, Span<double> g)
    {
        double distance = TensorPrimitives.Distance(anchor, x), scale = distance > 0 ? weight / distance : 0;
        for (int j = 0; j < x.Length; j++)
            g[j] += scale * (x[j] - anchor[j]);
        return weight * distance;
    }

    private sealed record SeparableQuadratic(double[] Squares, double[] Slopes, double Constant)
    {
        public double At(ReadOnlySpan<double> x)
        {
            double value = Constant;
            for (int j = 0; j < x.Length; j++)
                value += (Squares[j] * x[j] + Slopes[j]) * x[j];
            return value;
        }

        /// <summary>Adds the weighted gradient to g, and returns the weighted value.</summary>
        public double Add(double weight, ReadOnlySpan<double> x, Span<double> g)
        {
            for (int j = 0; j < x.Length; j++)
                g[j] += weight * (2 * Squares[j] * x[j] + Slopes[j]);
            return weight * At(x);
        }
    }
}
