namespace GradientSampling;

/// <summary>Solves from many starts, for a function with several local minima.</summary>
public static class MultiStart
{
    /// <summary>
    /// Draws starts within a box, as a Latin hypercube: cut any variable's range into <paramref name="count"/>
    /// equal parts, and each part holds one start.
    /// </summary>
    /// <param name="count">The number of starts, at least 1.</param>
    /// <param name="lower">The lower bounds, which must be finite.</param>
    /// <param name="upper">The upper bounds, which must be finite.</param>
    /// <param name="seed">The same seed gives the same starts.</param>
    /// <returns>One array for each start.</returns>
    /// <exception cref="ArgumentException">The count is below 1, or the bounds do not make a finite box.</exception>
    public static double[][] DrawStarts(int count, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ulong seed = 0)
    {
        Require.That(count >= 1, count, "at least 1");
        Require.That(lower.Length >= 1, lower.Length, "at least 1");
        Require.Length(upper, lower.Length);
        Require.Finite(lower);
        Require.Finite(upper);
        for (int i = 0; i < lower.Length; i++)
            Require.That(lower[i] <= upper[i], lower[i], $"at most upper[{i}]", $"lower[{i}]");
        return LatinHypercube.Draw(count, lower, upper, seed);
    }

    /// <summary>
    /// Solves from each start. Unless a time limit or the token cuts a solve short, the answer has the same bits
    /// for any number of threads.
    /// </summary>
    /// <param name="createSolver">Builds a new solver, with its options, bounds and constraints, for each thread. They are disposed at the end.</param>
    /// <param name="solve">Makes one solve. With more than one thread, it must be safe to call from several at once.</param>
    /// <param name="starts">At least one start. They are not changed.</param>
    /// <param name="maxThreads">How many threads solve at once. The calling thread is one of them, so 1 starts no other.</param>
    /// <param name="cancellationToken">Reaches <paramref name="solve"/>, and leaves out the starts after the first that have not begun.</param>
    /// <returns>
    /// The solutions, the best first: the feasible ones by value, then the others by violation, and last those with no value.
    /// Of two equals, that of the earlier start comes first.
    /// </returns>
    /// <exception cref="ArgumentException">A start has the wrong length or an entry that is not finite, or a solver has <see cref="Solver.WarmStart"/> on.</exception>
    /// <remarks>If solves throw, the exception of the earliest such start is rethrown as it is, once those under way have ended.</remarks>
    public static IReadOnlyList<LocalSolution> Minimize(
        Func<Solver> createSolver, LocalSolve solve, IReadOnlyList<double[]> starts, int maxThreads = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(createSolver);
        ArgumentNullException.ThrowIfNull(solve);
        ArgumentNullException.ThrowIfNull(starts);
        Require.That(starts.Count >= 1, starts.Count, "at least 1");
        Require.That(maxThreads >= 1, maxThreads, "at least 1");

        List<Solver> solvers = [];
        try
        {
            while (solvers.Count < Math.Min(maxThreads, starts.Count))
            {
                solvers.Add(createSolver() ?? throw new ArgumentException("createSolver returned null.", nameof(createSolver)));
                if (solvers[^1].WarmStart || solvers.IndexOf(solvers[^1]) < solvers.Count - 1)
                    throw new ArgumentException("createSolver must return a new solver with WarmStart off, or one start's answer would depend on another's.", nameof(createSolver));
            }

            StartQueue queue = new(Copy(starts, solvers[0].Dimension), solve, cancellationToken);
            Task[] helpers = [.. solvers.Skip(1).Select(solver => OnOwnThread(() => queue.Drain(solver)))];
            queue.Drain(solvers[0]);
            Task.WaitAll(helpers, CancellationToken.None);
            return [.. queue.Solutions().OrderBy(Rank)];
        }
        finally
        {
            solvers.ForEach(solver => solver.Dispose());
        }
    }

    /// <summary>Solves are long, so they neither wait for the host's thread pool nor hold it up.</summary>
    private static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The lower the better.</summary>
    private static (bool HasNoValue, double Violation, double Value) Rank(LocalSolution solution)
    {
        bool hasValue = solution.Result.Value < double.PositiveInfinity;
        return (!hasValue, solution.IsFeasible ? 0 : solution.Result.Violation, hasValue ? solution.Result.Value : 0);
    }

    private static double[][] Copy(IReadOnlyList<double[]> starts, int dimension) => [.. starts.Select((start, index) =>
    {
        string name = $"{nameof(starts)}[{index}]";
        ArgumentNullException.ThrowIfNull(start, name);
        Require.Length(start, dimension, name);
        Require.Finite(start, name);
        return start.ToArray();
    })];
}
