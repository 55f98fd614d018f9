namespace GradientSampling.Problems.Tests;

public class EveryProblemTests
{
    public static TheoryData<string> All => Catalog.Keys(_ => true);

    [Theory]
    [MemberData(nameof(All))]
    public void GradientMatchesDifferences(string key)
    {
        Problem problem = Catalog.Get(key);
        var random = new Random(1);

        // Points near the start, the origin and all ones bring different pieces into play.
        double[][] centres = [problem.Start(), new double[problem.Dimension], [.. problem.Start().Select(_ => 1.0)]];
        foreach (double[] centre in centres)
        {
            double[] x = [.. centre.Select(entry => entry + random.NextDouble() - 0.5)];
            double[] gradient = problem.GradientAt(x);
            double rounding = 1e-14 * Math.Abs(problem.ValueAt(x));
            for (int j = 0; j < x.Length; j += 1 + x.Length / 40)
            {
                const double Step = 1e-7;
                double[] ahead = [.. x], behind = [.. x];
                ahead[j] += Step;
                behind[j] -= Step;
                double difference = (problem.ValueAt(ahead) - problem.ValueAt(behind)) / (ahead[j] - behind[j]);
                Assert.Equal(difference, gradient[j], 1e-6 * (1 + Math.Abs(difference)) + rounding / Step);
            }
        }
    }

    /// <summary>Other solvers do stray to such points, and must not be credited with a value there.</summary>
    [Theory]
    [MemberData(nameof(All))]
    public void PointOfNaNsHasNoValue(string key)
    {
        Problem problem = Catalog.Get(key);
        Assert.Equal(double.NaN, problem.ValueAt([.. problem.Start().Select(_ => double.NaN)]));
    }

    [Theory]
    [MemberData(nameof(All))]
    public void EvaluationAllocatesNothing(string key)
    {
        Problem problem = Catalog.Get(key);
        double[] x = problem.Start(), gradient = problem.GradientAt(x);

        long before = GC.GetAllocatedBytesForCurrentThread();
        problem.Evaluate(x, gradient);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void StartIsAFreshUnsolvedPointWithinBounds(string key)
    {
        Problem problem = Catalog.Get(key);
        problem.Start()[0] = double.NaN;
        double[] start = problem.Start();

        Assert.Equal(problem.Dimension, start.Length);
        Assert.All(start, (entry, j) => Assert.InRange(entry, problem.LowerAt(j), problem.UpperAt(j)));
        Assert.False(problem.ValueAt(start) <= problem.SolvedValue);
    }
}
