namespace GradientSampling.Tests;

public class BatchTests
{
    // The first ends on a certificate's round. At the edge of the second one's domain, rounds are random samples.
    private static readonly ObjectiveFunction[] Awkward =
        [Sum(Cone, WeightedAbs, Rescaled(MaxAbs, factor: 100)), (x, g) => x[0] > 0 ? double.NaN : 200 + Bowl(x, g)];

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void BatchesGiveTheBitsOfOneCallAPoint(string method)
    {
        SolverOptions options = Methods.Named(method) with { MaxEvaluations = 1000 };
        int batches = 0;
        foreach (SolverOptions limited in new[] { options, options with { MaxEvaluations = 70 }, options with { Target = 120 } })
        {
            foreach (ObjectiveFunction function in Awkward)
            {
                double[] start = new double[6];
                Run expected = Run.Of(function, start, limited);
                CountingBatch counting = new(function);
                Solve(counting, start, limited).Repeats(expected);
                Solve(new ParallelObjective(function, maxThreads: 3), start, limited).Repeats(expected);
                Assert.InRange(counting.Points, expected.Result.Evaluations, limited.MaxEvaluations ?? long.MaxValue);
                batches += counting.Batches;
            }
        }

        Assert.NotEqual(0, batches);
    }

    [Fact]
    public void AMinimaxFitOfFortyVariablesTakesFewRounds()
    {
        Problem problem = FitProblems.Minimax(40);
        CountingBatch counting = new(problem.Evaluate);

        Solve(counting, problem.Start(), SolverOptions.Default).Certifies().Repeats(Run.Of(problem));

        Assert.InRange(counting.Rounds, 1, 120);
    }

    [Fact]
    public void EachGradientsDifferencesAreOneBatch()
    {
        CountingBatch counting = new((x, _) => WeightedAbs(x, new double[x.Length]));
        using Solver solver = new(12);
        double[] x = new double[12];

        new Run(solver.MinimizeWithoutGradient(counting, x), x).Succeeds().Repeats(Run.WithoutGradient(WeightedAbs, new double[12]));

        Assert.InRange(counting.Rounds, 1, counting.Points / 3);
    }

    [Fact]
    public void AnExceptionOnAnotherThreadReachesTheCallerUnwrapped()
    {
        FormatException failure = new();
        using Solver solver = new(2, SolverOptions.PaperExact);

        // The line search only lowers x, so a point to the right of the optimal start is a sample.
        ParallelObjective objective = new((x, g) => x[0] > 3 ? throw failure : Bowl(x, g));

        Assert.Same(failure, Record.Exception(() => solver.Minimize(objective, [3, -1])));
        Run.On(solver, Bowl, [0, 0]).Repeats(Run.Of(Bowl, [0, 0], solver.Options));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task SolversOnManyThreadsGiveTheBitsOfEachAlone()
    {
        Problem[] problems = [.. ScalableProblems.Names.Take(8).Select(name => ScalableProblems.Create(name, 70))];
        Run[] SolveAll(int k) => [.. problems.Select(problem => Run.Of(problem, Methods.Named(k % 2 == 0 ? "Default" : "Aggregated") with { MaxEvaluations = 1000 }))];
        Run[][] alone = [SolveAll(0), SolveAll(1)];

        Run[][] together = await Task.WhenAll(Enumerable.Range(0, 6).Select(k =>
            Task.Factory.StartNew(() => SolveAll(k), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.All(together, (runs, k) => Assert.All(runs.Zip(alone[k % 2]), pair => pair.First.Repeats(pair.Second)));
    }

    private static Run Solve(IObjective objective, double[] start, SolverOptions options)
    {
        using Solver solver = new(start.Length, options);
        double[] x = [.. start];
        return new(solver.Minimize(objective, x), x);
    }

    private sealed class CountingBatch(ObjectiveFunction function) : BatchObjective
    {
        private readonly Recorder _recorder = new(function);

        public int Batches { get; private set; }

        public int Rounds { get; private set; }

        public long Points => _recorder.Calls;

        public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            Rounds++;
            return _recorder.Evaluate(x, gradient);
        }

        public override void EvaluateBatch(ReadOnlySpan<double> points, Span<double> values, Span<double> gradients)
        {
            (Batches, Rounds) = (Batches + 1, Rounds + 1);
            int n = points.Length / values.Length;
            for (int k = values.Length - 1; k >= 0; k--)
                values[k] = _recorder.Evaluate(points.Slice(k * n, n), gradients.IsEmpty ? [] : gradients.Slice(k * n, n));
        }
    }
}
