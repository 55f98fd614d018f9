namespace GradientSampling.Tests;

public class ThreadsTests
{
    // Large enough that products are cut into parts, and long enough that updates are folded.
    private const int N = 700, Iterations = 250;

    [Fact]
    public void EveryCountGivesTheSameBits()
    {
        Problem problem = new RandomProblem(N, pieces: 350, active: 175, seed: 1);
        double[] Solve(int threads)
        {
            using Solver solver = new(N, new() { Threads = threads, MaxIterations = Iterations });
            double[] x = problem.Start();
            Assert.Equal(Iterations, solver.Minimize(problem, x).Iterations);
            return x;
        }

        double[] alone = Solve(1);

        Assert.Equal(alone, Solve(2));
        Assert.Equal(alone, Solve(int.MaxValue));
    }

    [Fact]
    public void TheCountIsPositiveAndFixedAtConstruction()
    {
        using Solver solver = new(3);

        Assert.Contains("Threads", Assert.ThrowsAny<ArgumentException>(() => new Solver(3, new() { Threads = 0 })).Message, StringComparison.Ordinal);
        Assert.Contains("Threads", Assert.ThrowsAny<ArgumentException>(() => solver.Options = new() { Threads = 2 }).Message, StringComparison.Ordinal);
    }
}
