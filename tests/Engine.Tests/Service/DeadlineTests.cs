namespace GradientSampling.Tests;

public class DeadlineTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void NoCallStartsAfterTheDeadline(string method)
    {
        AssertCalls(Valley, [-1, 3], limit: 50, calls: 3);
        AssertCalls(Valley, [-1, 3], limit: 40, calls: 2);
        for (int calls = 5; calls < 100; calls += 13)
            AssertCalls(MaxAbs, Filled(130, 1), limit: (20 * calls) - 1, calls);

        void AssertCalls(ObjectiveFunction function, double[] start, int limit, int calls)
        {
            ManualClock clock = new();
            using Solver solver = new(start.Length, Methods.Named(method) with { TimeProvider = clock, TimeLimit = TimeSpan.FromMilliseconds(limit) });
            Recorder slow = new(function) { DuringCall = _ => clock.Advance(TimeSpan.FromMilliseconds(20)) };
            Assert.Equal(calls, Run.On(solver, slow, start).Ends(SolveStatus.TimeLimit).Result.Evaluations);
        }
    }

    // The clock moves at each look, so the deadline falls in turn inside searches, subproblems, folds and sampling.
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void ASolveCutShortAnywhereCanBeContinued(string method)
    {
        TimeSpan look = TimeSpan.FromMilliseconds(1);
        using Solver solver = new(5, Methods.Named(method) with { TimeProvider = new ManualClock(look) });
        SolverOptions unlimited = solver.Options;
        TimeSpan whole = Run.On(solver, WeightedAbs, new double[5]).Result.Elapsed;
        for (int share = 1; share < 20; share++)
        {
            TimeSpan limit = whole * share / 20;
            (solver.Options, solver.WarmStart) = (unlimited with { TimeLimit = limit }, false);
            Run cut = Run.On(solver, WeightedAbs, new double[5]).Ends(SolveStatus.TimeLimit, SolveStatus.Stationary);
            Assert.InRange(cut.Result.Elapsed - limit, -look, 8 * look);

            (solver.Options, solver.WarmStart) = (unlimited, true);
            Run.On(solver, WeightedAbs, cut.X).Certifies().IsAt(Filled(5, 1), 2 * unlimited.Tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void NoCallStartsAfterCancellation(string method)
    {
        AssertLastCall(Valley, [-1, 3], 3);
        for (int last = 1; last < 100; last += 13)
            AssertLastCall(MaxAbs, Filled(130, 1), last);

        void AssertLastCall(ObjectiveFunction function, double[] start, int last)
        {
            using CancellationTokenSource source = new();
            using Solver solver = new(start.Length, Methods.Named(method));
            Recorder recorder = new(function) { DuringCall = call => (call == last ? source : null)?.Cancel() };
            Assert.Equal(last, Run.On(solver, recorder, start, source.Token).Ends(SolveStatus.Cancelled).Result.Evaluations);
        }
    }

    [Fact]
    public void ATokenCancelledBeforehandStillGivesTheStartItsValue()
    {
        using Solver solver = new(2);
        Run.On(solver, new Recorder(Bowl), [0, 0], new(canceled: true)).Ends(SolveStatus.Cancelled).Takes(1).Reaches(5, 0);
        Run.On(solver, Bowl, [0, 0]).Certifies();
    }

    [Fact]
    public void TimeInTheObjectiveIsCountedApart()
    {
        ManualClock clock = new();
        using Solver solver = new(2, new() { TimeProvider = clock });
        int observations = 0;
        solver.Observer = _ =>
        {
            observations++;
            clock.Advance(TimeSpan.FromSeconds(1));
            return SolveControl.Continue;
        };

        SolveResult result = Run.On(solver, new Recorder(Valley) { DuringCall = _ => clock.Advance(TimeSpan.FromSeconds(7)) }, [-1, 3]).Result;

        Assert.Equal((7.0 * result.Evaluations, observations), (result.ObjectiveTime.TotalSeconds, result.SolverTime.TotalSeconds));
    }
}
