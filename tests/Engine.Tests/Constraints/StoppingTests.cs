namespace GradientSampling.Tests.Constraints;

/// <summary>However a solve is cut short, the best feasible point comes back, and success is not claimed.</summary>
public class StoppingTests
{
    public static TheoryData<string> Problems => ["LeastCvar_30", "CvarLimit_30", "CurtisOverton", "RobustProgram_12", "HS29", "HS100"];

    [Theory]
    [MemberData(nameof(Problems))]
    public void AtAnEvaluationLimit(string name) => AtEachCall(name, (watched, calls) =>
    {
        watched.Solver.Options = new() { MaxEvaluations = calls };
        watched.Solve().Ends(SolveStatus.EvaluationLimit).Holds(watched.Calls.Count == calls, $"{calls} calls");
    });

    [Theory]
    [MemberData(nameof(Problems))]
    public void AtADeadline(string name) => AtEachCall(name, (watched, calls) =>
    {
        ManualClock clock = new();
        watched.Solver.Options = new() { TimeProvider = clock, TimeLimit = TimeSpan.FromSeconds(calls - 0.5) };
        watched.DuringCall = _ => clock.Advance(TimeSpan.FromSeconds(1));
        watched.Solve().Ends(SolveStatus.TimeLimit).Holds(watched.Calls.Count == calls, $"{calls} calls");
    });

    [Theory]
    [MemberData(nameof(Problems))]
    public void OnCancellation(string name) => AtEachCall(name, (watched, calls) =>
    {
        using CancellationTokenSource source = new();
        watched.DuringCall = call =>
        {
            if (call == calls)
                source.Cancel();
        };
        watched.Solve(source.Token).Ends(SolveStatus.Cancelled).Holds(watched.Calls.Count == calls, $"{calls} calls");
    });

    [Theory]
    [MemberData(nameof(Problems))]
    public void AtAnIterationLimitOrAnObserversWord(string name)
    {
        for (int iterations = 1; iterations <= 4; iterations++)
        {
            using Watched limited = new(name, new() { MaxIterations = iterations }), observed = new(name);
            double[] shown = [];
            observed.Solver.Observer = progress =>
            {
                shown = [.. progress.Point];
                return progress.Iterations < iterations ? SolveControl.Continue : SolveControl.Stop;
            };

            limited.Solve().Ends(SolveStatus.IterationLimit).ReturnsTheBestFeasiblePoint();
            observed.Solve().Ends(SolveStatus.Cancelled).ReturnsTheBestFeasiblePoint();
            Assert.Equal(shown, observed.X);
        }
    }

    // The start lies below the target, and breaks the row.
    [Fact]
    public void OnlyAFeasiblePointReachesATarget()
    {
        using Watched watched = new("HS29", new() { Target = -20 });
        Array.Fill(watched.X, 5);
        watched.Solve().Ends(SolveStatus.TargetReached).Holds(watched.Result.Value <= -20 && watched.Problem.Judge(watched.X).Violation <= 1e-6, $"a feasible point");
    }

    [Fact]
    public void AFeasibleRayIsUnbounded()
    {
        using Solver linear = new(2), nonlinear = new(2);
        linear.SetLinearConstraints([1, -1], [0], [1]);
        nonlinear.SetNonlinearConstraints((x, c) => c[0] = Var.Abs(x[1]), [0], [1]);

        Assert.Equal(SolveStatus.Unbounded, linear.Minimize(x => -x[0], [5, 0]).Status);
        Assert.Equal(SolveStatus.Unbounded, nonlinear.Minimize(x => -x[0], [0, 5]).Status);
    }

    [Fact]
    public void AnExceptionFromTheRowsPassesThroughAndLeavesTheSolverUsable()
    {
        using Watched watched = new("HS71");
        NonlinearConstraints rows = watched.Problem.Nonlinear;
        int calls = 0;
        watched.Solver.SetNonlinearConstraints((x, values, jacobian) => (++calls == 4 ? throw new FormatException() : rows).Evaluate(x, values, jacobian), rows.Lower, rows.Upper);

        Assert.Throws<FormatException>(() => watched.Solve());
        watched.Solve().Certifies();
    }

    /// <summary>Cuts the solve short at ever later calls, and then lets the last one go on to its end.</summary>
    private static void AtEachCall(string name, Action<Watched, int> solveUntil)
    {
        using Watched watched = new(name);
        int whole = watched.Solve().Calls.Count;
        for (int calls = 1; calls < whole; calls += 1 + (calls / 4))
        {
            watched.Problem.Start().CopyTo(watched.X, 0);
            solveUntil(watched, calls);
            watched.ReturnsTheBestFeasiblePoint().Holds(!watched.Result.Success && watched.Solver.Certificate is { Count: 0, ConstraintTerms: [] }, $"no claim");
        }

        (watched.Solver.Options, watched.Solver.WarmStart, watched.DuringCall) = (SolverOptions.Default, true, null);
        watched.Solve().Certifies();
    }
}
