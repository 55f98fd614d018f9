namespace GradientSampling.Tests;

public class ObserverTests
{
    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void SeesEachIterationAndChangesNothing(string method)
    {
        using Solver solver = new(2, Methods.Named(method));
        Recorder recorder = new(Valley);
        long seen = 0;
        solver.Observer = progress =>
        {
            Assert.Equal((++seen, recorder.Calls, recorder.Least), (progress.Iterations, progress.Evaluations, progress.Value));
            Assert.Equal(progress.Value, recorder.Function.ValueAt(progress.Point));
            Assert.True(progress.Radius > 0 && progress.Stationarity >= 0 && progress.NullSteps <= seen);
            return SolveControl.Continue;
        };

        Run run = Run.On(solver, recorder, [-1, 3]).Repeats(Run.Of(Valley, [-1, 3], solver.Options));

        Assert.Equal(run.Result.Iterations, seen);
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void CanStopTheSolve(string method)
    {
        using Solver solver = new(2, Methods.Named(method)) { Observer = progress => progress.Iterations == 4 ? SolveControl.Stop : SolveControl.Continue };

        Run stopped = Run.On(solver, Valley, [-1, 3]).Ends(SolveStatus.Cancelled), capped = Run.Of(Valley, [-1, 3], solver.Options with { MaxIterations = 4 });

        Assert.Equal((4, capped.Result.Evaluations, capped.Value), (stopped.Result.Iterations, stopped.Result.Evaluations, stopped.Value));
    }

    [Fact]
    public void ItsExceptionPassesThrough()
    {
        FormatException failure = new();
        using Solver solver = new(2) { Observer = _ => throw failure };

        Assert.Same(failure, Record.Exception(() => solver.Minimize(Valley, [-1, 3])));

        solver.Observer = null;
        Run.On(solver, Bowl, [0, 0]).Repeats(Run.Of(Bowl, [0, 0]));
    }
}
