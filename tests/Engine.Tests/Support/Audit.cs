namespace GradientSampling.Tests;

/// <summary>Re-checks a result from the objective alone, with none of the engine's arithmetic.</summary>
internal static class Audit
{
    // The stopping test is floored at the rounding of x and of each coordinate's gradients. No floor may exceed this share.
    private const double HighestFloor = 1e-12;
    private const double SumRounding = 1e-13;

    public static void BestPoint(Run run, Recorder recorder)
    {
        run.Holds(run.Result.Evaluations == recorder.Calls, $"{recorder.Calls} evaluations");
        run.Holds(run.X.All(double.IsFinite), $"a finite point");
        run.Holds(double.IsNaN(recorder.Least) || run.Value == recorder.Least, $"the least value seen, {recorder.Least}");
        run.Holds(run.Value.Equals(recorder.Function.ValueAt(run.X)), $"the returned point's own value");
    }

    public static void Status(Run run, Recorder recorder, SolverOptions options)
    {
        SolveResult result = run.Result;
        run.Holds(!(result.Evaluations > options.MaxEvaluations || result.Iterations > options.MaxIterations), $"counts within the limits");
        run.Holds(result.Success == result.Status is SolveStatus.Stationary or SolveStatus.ConvergedToPrecision or SolveStatus.TargetReached, $"success just under its three statuses");
        run.Holds(result.NullSteps <= result.Iterations, $"no more null steps than iterations");
        run.Holds(!recorder.SawNegativeInfinity || run.Status == SolveStatus.Unbounded, $"Unbounded after a value of negative infinity");
        run.Holds((run.Status == SolveStatus.TargetReached) == (recorder.Least <= options.Target), $"TargetReached just if a value reached {options.Target}");
        run.Holds(
            run.Status switch
            {
                SolveStatus.IterationLimit => result.Iterations == options.MaxIterations,
                SolveStatus.EvaluationLimit => result.Evaluations >= (options.MaxEvaluations ?? 100_000),
                SolveStatus.TimeLimit => result.Elapsed >= options.TimeLimit,
                SolveStatus.Unbounded => recorder.SawNegativeInfinity || run.X.Max(Math.Abs) > 1e15 || run.Value < -1e100,
                SolveStatus.NonFiniteStart => result.Iterations == 0,
                _ => double.IsFinite(run.Value),
            },
            $"grounds for the status");
    }

    public static void Certificate(Run run, Recorder recorder, Solver solver)
    {
        Certificate certificate = solver.Certificate;
        run.Holds(certificate.Count > 0 == (run.Status == SolveStatus.Stationary), $"a certificate just if Stationary");
        if (certificate.Count == 0)
            return;

        double[] weights = certificate.Weights.ToArray(), x = run.X;
        double[][] points = [.. weights.Select((_, k) => certificate.Point(k).ToArray())];
        double radius = run.Result.Radius, tolerance = solver.Options.Tolerance;
        run.Holds(weights.All(weight => weight > 0) && Math.Abs(weights.Sum() - 1) <= SumRounding, $"convex weights");
        run.Holds(points.All(point => Distance(point, x) <= radius), $"all points within the radius");
        run.Holds(radius <= 2.000001 * Math.Max(tolerance, HighestFloor * Math.Max(HighestFloor, Distance(x, new double[x.Length]))), $"a radius that meets the tolerance");
        Stationarity(run, recorder, weights, [.. points.Select(point => recorder.Function.GradientAt(point))], tolerance);
    }

    private static void Stationarity(Run run, Recorder recorder, double[] weights, double[][] gradients, double tolerance)
    {
        double largest = 0, slack = 0, radius = run.Result.Radius;
        for (int i = 0; i < run.X.Length; i++)
        {
            double sum = 0, size = 0;
            for (int k = 0; k < weights.Length; k++)
                (sum, size) = (sum + (weights[k] * gradients[k][i]), Math.Max(size, Math.Abs(gradients[k][i])));
            if (sum > 0 ? run.X[i] - recorder.Lower?[i] <= radius : recorder.Upper?[i] - run.X[i] <= radius)
                sum = 0;

            run.Holds(Math.Abs(sum) <= tolerance + (HighestFloor * size), $"a combination that meets the tolerance, but entry {i} is {sum}");
            (largest, slack) = (Math.Max(largest, Math.Abs(sum)), Math.Max(slack, SumRounding * size));
        }

        run.Holds(Math.Abs(largest - run.Result.Stationarity) <= slack, $"stationarity {largest}");
    }

    private static double Distance(double[] a, double[] b) => a.Zip(b, (p, q) => p - q).Aggregate(0.0, double.Hypot);
}
