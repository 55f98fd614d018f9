using System.Numerics.Tensors;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Checks a claim of <see cref="SolveStatus.Stationary"/> from fresh gradients, through the public API alone.</summary>
internal static class CertificateCheck
{
    /// <summary>The relative error allowed for rounding, by which the stopping test may also exceed the tolerance.</summary>
    private const double Rounding = 1e-11;

    /// <returns>Null if the solve made no claim.</returns>
    public static bool? Holds(Problem problem, Solver solver, double[] x, SolveResult result)
    {
        if (result.Status != SolveStatus.Stationary)
            return null;

        Certificate certificate = solver.Certificate;
        double tolerance = solver.Options.Tolerance;
        bool holds = Math.Abs(TensorPrimitives.Sum(certificate.Weights) - 1) <= Rounding
            && result.Radius <= 2 * tolerance + Rounding * TensorPrimitives.Norm<double>(x);
        double[] combination = new double[x.Length], scales = new double[x.Length];
        for (int k = 0; k < certificate.Count; k++)
        {
            double weight = certificate.Weights[k];
            double[] gradient = new double[x.Length];
            problem.Evaluate(certificate.Point(k), gradient);
            holds &= weight >= 0 && TensorPrimitives.Distance(certificate.Point(k), x) <= result.Radius * (1 + Rounding);
            TensorPrimitives.MultiplyAdd(gradient, weight, combination, combination);
            TensorPrimitives.MaxMagnitude<double>(gradient, scales, scales);
        }

        double allowed = Math.Min(result.Stationarity, tolerance);
        return holds && Enumerable.Range(0, x.Length).All(j =>
            Math.Abs(combination[j]) <= allowed + Rounding * Math.Abs(scales[j]) ||
            (combination[j] > 0 ? x[j] - problem.Lower?[j] : problem.Upper?[j] - x[j]) <= result.Radius);
    }
}
