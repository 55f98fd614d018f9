namespace GradientSampling.Tests;

// Other tests would disturb the process's working set.
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public class MemoryTests
{
    private const int N = 70;
    private static readonly ObjectiveFunction CachedMaxAbs = MaxAbs;
    private static readonly ValueFunction CachedValue = x => MaxAbs(x, stackalloc double[x.Length]);

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void NoKindOfObjectiveMakesASolveAllocate(string method)
    {
        SolverOptions options = Methods.Named(method) with { MaxEvaluations = 1500 };
        Problem problem = ScalableProblems.Create("Test29_2", N);
        AssertAllocatesNothing(options, (solver, x) => solver.Minimize(default(MaxAbsStruct), x));
        AssertAllocatesNothing(options, (solver, x) => solver.Minimize(problem, x));
        AssertAllocatesNothing(options, (solver, x) => solver.Minimize(CachedMaxAbs, x));
        AssertAllocatesNothing(options, (solver, x) => solver.MinimizeWithoutGradient(CachedValue, x));
    }

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void NoFeatureMakesASolveAllocate(string method)
    {
        using CancellationTokenSource source = new();
        SolverOptions options = Methods.Named(method), timed = options with { TimeLimit = TimeSpan.FromHours(1) };
        double[] lower = Tabulate(N, i => i % 2 == 0 ? 0.25 : -1), upper = Filled(N, 2);
        AssertAllocatesNothing(options, (solver, x) =>
        {
            (solver.Options, solver.WarmStart) = (timed, true);
            solver.Observer = static progress => progress.Point[0] + progress.Value < 1e9 ? SolveControl.Continue : SolveControl.Stop;
            solver.Minimize(CachedMaxAbs, x, source.Token);
            solver.SetBounds(lower, upper);
            return solver.Minimize(CachedMaxAbs, x, source.Token);
        });
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void SamplingAndCertifyingAllocateNothing(string method)
    {
        ObjectiveFunction cone = Cone;
        SolveResult result = AssertAllocatesNothing(Methods.Named(method), (solver, x) =>
        {
            Array.Clear(x);
            SolveResult atTip = solver.Minimize(cone, x);
            solver.Certificate.Point(solver.Certificate.Count - 1).CopyTo(x);
            return atTip;
        });

        Assert.Equal(SolveStatus.Stationary, result.Status);
    }

    [Theory]
    [InlineData("Default", 3)]
    [InlineData("Default", 400)]
    [InlineData("Default", 5000)]
    [InlineData("Limited", 400)]
    [InlineData("Aggregated", 100)]
    public void TheWorkspaceIsAsLargeAsForetold(string method, int dimension)
    {
        SolverOptions options = Methods.Named(method) with { Backend = Backend.Managed };
        long foretold = Solver.GetWorkspaceBytes(dimension, options);

        // Released workspaces would be reused. A collection frees them, and the first solver loads the code.
        GC.Collect();
        using Solver first = new(dimension, options);

        Assert.InRange(BytesAllocatedBy(() => new Solver(dimension, options).Dispose()), foretold, foretold + (foretold / 1000) + 48_000);
        Assert.InRange(BytesAllocatedBy(() => Solver.GetWorkspaceBytes(dimension, options)), 0, 200_000);
    }

    [Theory]
    [InlineData(300_000_000)]
    [InlineData(40_000_000)]
    [InlineData(8_000_000)]
    public void TheWorkspaceFitsItselfToTheBudget(long budget)
    {
        Problem problem = ScalableProblems.Create("ChainedCB3_2", 2500);
        SolverOptions options = new() { MemoryBudget = budget, Target = problem.SolvedValue };

        Assert.InRange(Solver.GetWorkspaceBytes(2500, options), budget / 2, budget);
        Run.Of(problem, options).Ends(SolveStatus.TargetReached);
    }

    [Fact]
    public void ABudgetThatNothingFitsIsRefusedWithTheBytesNeeded() =>
        Assert.Matches(@"needs \d+ bytes, which MemoryBudget", Assert.ThrowsAny<ArgumentException>(() => new Solver(2500, new() { MemoryBudget = 1000 })).Message);

    [Fact]
    [Trait("Category", "Slow")]
    public void AMillionSmallSolvesLeaveMemoryFlat()
    {
        SolverOptions whole = SolverOptions.Default, brief = whole with { MaxEvaluations = 3 };
        using Solver solver = new(2);
        int certified = 0;
        void Solve(int count)
        {
            for (int k = 0; k < count; k++)
            {
                solver.Options = k % 500 == 0 ? whole : brief;
                certified += solver.Minimize(default(MaxAbsStruct), [1 + (k % 7), -1 - (k % 11)]).Status == SolveStatus.Stationary ? 1 : 0;
            }
        }

        Solve(50_000);
        long workingSet = Environment.WorkingSet;

        Assert.Equal(0, BytesAllocatedBy(() => Solve(1_000_000)));
        Assert.InRange(Environment.WorkingSet - workingSet, long.MinValue, 12 << 20);
        Assert.InRange(certified, 2100, int.MaxValue);
    }

    private static long BytesAllocatedBy(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>Measures a new solver's first solve, from a tied start. Another solver has run the same code, to load it.</summary>
    private static SolveResult AssertAllocatesNothing(SolverOptions options, Func<Solver, double[], SolveResult> solve)
    {
        using Solver rehearsal = new(N, options), solver = new(N, options);
        SolveResult result = solve(rehearsal, Filled(N, 1));
        double[] x = Filled(N, 1);

        Assert.Equal(0, BytesAllocatedBy(() => result = solve(solver, x)));
        return result;
    }

    private readonly struct MaxAbsStruct : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => MaxAbs(x, gradient);
    }
}
