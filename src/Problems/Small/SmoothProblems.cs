using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Smooth and nonconvex problems, on which planes alone would stall. The first three are from Moré, Garbow and Hillstrom (1981).</summary>
internal static class SmoothProblems
{
    /// <summary>Rosenbrock's valley in each pair of variables.</summary>
    public static Problem Rosenbrock(int n) => Make("Rosenbrock", Tabulate(n, i => i % 2 == 0 ? -1.2 : 1), Tabulate(n, _ => 1), (x, gradient) =>
    {
        double f = 0;
        for (int i = 0; i < x.Length; i += 2)
        {
            double wall = x[i + 1] - Square(x[i]);
            f += 100 * Square(wall) + Square(x[i] - 1);
            (gradient[i], gradient[i + 1]) = (2 * (x[i] - 1) - 400 * wall * x[i], 200 * wall);
        }

        return f;
    });

    /// <summary>Powell's function, whose Hessian is singular at the minimum.</summary>
    public static Problem PowellSingular() => Make("PowellSingular", [3, -1, 0, 1], new double[4], (x, gradient) =>
    {
        (double a, double b, double c, double d) = (x[0] + 10 * x[1], x[2] - x[3], x[1] - 2 * x[2], x[0] - x[3]);
        (gradient[0], gradient[1]) = (2 * a + 40 * d * d * d, 20 * a + 4 * c * c * c);
        (gradient[2], gradient[3]) = (10 * b - 8 * c * c * c, -10 * b - 40 * d * d * d);
        return a * a + 5 * b * b + Square(c * c) + 10 * Square(d * d);
    });

    /// <summary>Brown's badly scaled function.</summary>
    public static Problem BadlyScaled() => Make("BadlyScaled", [1, 1], [1e6, 2e-6], (x, gradient) =>
    {
        (double a, double b, double c) = (x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2);
        (gradient[0], gradient[1]) = (2 * (a + c * x[1]), 2 * (b + c * x[0]));
        return a * a + b * b + c * c;
    });

    /// <summary>A quadratic whose curvatures span four orders of magnitude, along axes that mix neighbouring variables.</summary>
    public static Problem StiffBowl(int n) => Make("StiffBowl", new double[n], Tabulate(n, _ => 1), (x, gradient) =>
    {
        double f = 0;
        gradient.Clear();
        for (int i = 0; i < x.Length; i++)
        {
            int next = (i + 1) % x.Length;
            double weight = Math.Pow(1e4, (double)i / x.Length), residual = x[i] - 1 + (x[next] - 1) / 2;
            f += weight * Square(residual);
            gradient[i] += 2 * weight * residual;
            gradient[next] += weight * residual;
        }

        return f;
    });

    /// <summary>The least absolute misfit of a exp(-b t) + c to an exact decay, from a good start.</summary>
    public static Problem Decay() => Make("Decay", [80, 0.01, 20], [80, 0.05, 20], (x, gradient) =>
    {
        double f = 0;
        gradient.Clear();
        for (int t = 0; t <= 100; t += 2)
        {
            double decay = Math.Exp(-x[1] * t), residual = x[0] * decay + x[2] - (80 * Math.Exp(-0.05 * t) + 20);
            f += Math.Abs(residual);
            gradient[0] += Sign(residual) * decay;
            gradient[1] -= Sign(residual) * x[0] * t * decay;
            gradient[2] += Sign(residual);
        }

        return f;
    });

    private static FormulaProblem Make(string name, double[] start, double[] minimizer, ObjectiveFunction function) =>
        new(name, function, start, 0) { Minimizer = minimizer, SolvedGap = Problem.TightGap };
}
