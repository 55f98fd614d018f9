namespace GradientSampling.Tests;

public class MultiStartTests
{
    private static readonly double[] Lower = [-2.4, -2.4], Upper = [2.4, 2.4];
    private static readonly LocalSolve SolveEggBox = (solver, x, token) => solver.Minimize(EggBox, x, token);

    // One start in each of the 25 wells.
    private static readonly double[][] Grid = [.. Enumerable.Range(0, 25).Select(k => new[] { (k % 5) - 2.2, (k / 5) - 1.9 })];

    [Fact]
    public void FindsTheLowestWellAndRanksTheRest()
    {
        IReadOnlyList<LocalSolution> found = MultiStart.Minimize(Bounded, SolveEggBox, Grid);

        Assert.Equal([1, -2], found[0].Point, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(Enumerable.Range(0, 25), found.Select(solution => solution.StartIndex).Order());
        Assert.Equal(found.Select(solution => solution.Result.Value).Order(), found.Select(solution => EggBox(solution.Point, new double[2])));
        Assert.Equal([-2.2, -1.9], Grid[0]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(int.MaxValue)]
    public void AnyNumberOfThreadsGivesTheBitsOfSeparateSolves(int maxThreads)
    {
        double[][] starts = MultiStart.DrawStarts(12, Lower, Upper, seed: 7);

        IReadOnlyList<LocalSolution> found = MultiStart.Minimize(Bounded, SolveEggBox, starts, maxThreads);

        Assert.Equal(12, found.Count);
        Assert.All(found, solution =>
        {
            using Solver fresh = Bounded();
            double[] x = [.. starts[solution.StartIndex]];
            SolveResult alone = fresh.Minimize(EggBox, x);
            Assert.Equal(x, solution.Point);
            Assert.Equal((alone.Status, alone.Value, alone.Evaluations), (solution.Result.Status, solution.Result.Value, solution.Result.Evaluations));
        });
    }

    [Fact]
    public void TiesKeepTheirOrderAndStartsOutsideTheDomainComeLast()
    {
        IReadOnlyList<LocalSolution> found = MultiStart.Minimize(
            () => new(1), (solver, x, token) => solver.MinimizeWithoutGradient(point => point[0] < 0 ? double.NaN : 4, x, token), [[-1], [3], [1], [2]], maxThreads: 2);

        Assert.Equal([1, 2, 3, 0], found.Select(solution => solution.StartIndex));
    }

    [Fact]
    public void FeasibleSolutionsComeFirstAndTheRestByViolation()
    {
        static Solver AtLeastZero()
        {
            Solver solver = new(1, new() { MaxIterations = 0 });
            solver.SetNonlinearConstraints((x, values, jacobian) => (values[0], jacobian[0]) = (x[0], 1), [0], [double.PositiveInfinity]);
            return solver;
        }

        IReadOnlyList<LocalSolution> found = MultiStart.Minimize(AtLeastZero, (solver, x, token) => solver.Minimize(point => point[0], x, token), [[-3], [2], [-1], [1]]);

        Assert.Equal([1, 2, -1, -3], found.Select(solution => solution.Point[0]));
    }

    [Fact]
    public void AViolationWithinTheToleranceCostsNoRank()
    {
        static Solver OnACircle()
        {
            Solver solver = new(2);
            solver.SetNonlinearConstraints((x, values, jacobian) => (values[0], jacobian[0], jacobian[1]) = ((x[0] * x[0]) + (x[1] * x[1]), 2 * x[0], 2 * x[1]), [2], [2]);
            return solver;
        }

        IReadOnlyList<LocalSolution> found = MultiStart.Minimize(OnACircle, SolveEggBox, Grid, maxThreads: 2);

        Assert.Equal([1, -1], found[0].Point, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.All(found, solution => Assert.InRange(solution.Result.Violation, 0, 1e-6));
        Assert.Equal(found.Select(solution => solution.Result.Value).Order(), found.Select(solution => solution.Result.Value));
    }

    // Repeated, since a thread that competed for the work would seldom win.
    [Fact]
    public void OneThreadIsTheCallers()
    {
        HashSet<int> threads = [];
        SolveResult NoteThread(Solver solver, Span<double> x, CancellationToken token)
        {
            threads.Add(Environment.CurrentManagedThreadId);
            return default;
        }

        for (int round = 0; round < 2000; round++)
            MultiStart.Minimize(() => new(2), NoteThread, Grid[..2]);

        Assert.Equal([Environment.CurrentManagedThreadId], threads);
    }

    [Fact]
    public void AsManyThreadsAsAskedSolveSideBySide()
    {
        const int Threads = 8;
        using Barrier meeting = new(Threads);

        MultiStart.Minimize(Bounded, After(_ => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(1)))), Grid[..Threads], Threads);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void RethrowsTheEarliestExceptionAsItIs(int maxThreads)
    {
        LocalSolve failing = After(x => _ = x[1] < 0 ? 0 : throw new OperationCanceledException(string.Join(' ', x)));

        Exception caught = Assert.Throws<OperationCanceledException>(() => MultiStart.Minimize(Bounded, failing, Grid, maxThreads));

        Assert.Equal(string.Join(' ', Grid[10]), caught.Message);
    }

    [Fact]
    public void CancellationKeepsWhatWasFound()
    {
        using CancellationTokenSource cancellation = new();
        LocalSolve cancelling = After(x =>
        {
            if (x.SequenceEqual(Grid[2]))
                cancellation.Cancel();
        });

        IReadOnlyList<LocalSolution> found = MultiStart.Minimize(Bounded, cancelling, Grid, cancellationToken: cancellation.Token);

        Assert.Equal([false, false, true], found.OrderBy(solution => solution.StartIndex).Select(solution => solution.Result.Status == SolveStatus.Cancelled));
        Assert.Equal(0, Assert.Single(MultiStart.Minimize(Bounded, SolveEggBox, Grid, 4, cancellation.Token)).StartIndex);
    }

    [Fact]
    public void RefusesBadArgumentsBeforeAnySolve()
    {
        LocalSolve never = After(_ => Assert.Fail("A solve began."));
        using Solver shared = new(2);

        Assert.Throws<ArgumentOutOfRangeException>("starts.Count", () => MultiStart.Minimize(Bounded, never, []));
        Assert.Throws<ArgumentException>("starts[1]", () => MultiStart.Minimize(Bounded, never, [[0, 0], [0]]));
        Assert.Throws<ArgumentException>("starts[1]", () => MultiStart.Minimize(Bounded, never, [[0, 0], [0, double.NaN]]));
        Assert.Throws<ArgumentNullException>("starts[0]", () => MultiStart.Minimize(Bounded, never, [null!]));
        Assert.Throws<ArgumentOutOfRangeException>("maxThreads", () => MultiStart.Minimize(Bounded, never, Grid, 0));
        Assert.Throws<ArgumentException>("createSolver", () => MultiStart.Minimize(() => null!, never, Grid));
        Assert.Throws<ArgumentException>("createSolver", () => MultiStart.Minimize(() => new(2) { WarmStart = true }, never, Grid));
        Assert.Throws<ArgumentException>("createSolver", () => MultiStart.Minimize(() => shared, never, Grid, 2));
    }

    /// <summary>A well at each pair of whole numbers. The lowest is 0, at (1, -2).</summary>
    private static double EggBox(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = 0;
        for (int i = 0; i < 2; i++)
        {
            double toWell = x[i] - Math.Round(x[i]), toLowest = x[i] - (i == 0 ? 1 : -2);
            value += Math.Abs(toWell) + (0.05 * toLowest * toLowest);
            gradient[i] = double.CopySign(1, toWell) + (0.1 * toLowest);
        }

        return value;
    }

    private static Solver Bounded()
    {
        Solver solver = new(2);
        solver.SetBounds(Lower, Upper);
        return solver;
    }

    private static LocalSolve After(Action<double[]> action) => (solver, x, token) =>
    {
        action(x.ToArray());
        return SolveEggBox(solver, x, token);
    };
}
