using System.Numerics.Tensors;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Checks a claim of <see cref="SolveStatus.Stationary"/> against the tolerance, from fresh gradients.</summary>
internal static class CertificateCheck
{
    /// <summary>Noise may widen the ball until values change over it by a thousand levels. The rest is room for two estimates of the level to differ.</summary>
    private const double WidestBallInNoise = 1e4;

    private const int NoiseProbes = 8;

    /// <returns>Null if the solve made no claim.</returns>
    public static bool? Holds(Problem problem, Solver solver, double[] x, SolveResult result)
    {
        if (result.Status != SolveStatus.Stationary)
            return null;

        CertificateSum sum = new(problem, solver, x, result);
        double tolerance = solver.Options.Tolerance;
        return sum.Flaw is null
            && sum.Cancels(Math.Min(result.Stationarity, tolerance))
            && (result.Radius <= 2 * tolerance + CertificateSum.Rounding * TensorPrimitives.Norm<double>(x)
                || sum.LargestChange <= WidestBallInNoise * Math.Max(solver.Options.Noise, NoiseAt(problem, x)));
    }

    /// <summary>How far the values scatter when only the last few bits of x change.</summary>
    private static double NoiseAt(Problem problem, double[] x)
    {
        double[] values = [.. Enumerable.Range(0, NoiseProbes).Select(probe =>
            problem.Evaluate([.. x.Select((entry, j) => entry * (1 + 1e-15 * probe * Math.Cos(probe * j)))], new double[x.Length]))];
        return values.Max() - values.Min();
    }
}
