using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>What keeping the curvature saves, over starting from the previous solution alone.</summary>
internal static class WarmStarts
{
    public static Table Measure(Session session) => Table.Of(
        "Mean evaluations per step of drifting data. Both solvers start each step from the same previous solution:",
        [Run(session, "Lasso, n = 50", step => ServiceProblems.Drifting(step)), Run(session, "Minimax, n = 50", step => ServiceProblems.Minimax(50, step: step))],
        new Column<Row>("Problem", row => row.Name),
        new("Steps", row => row.Warm.Count),
        new("Without curvature", row => Mean(row.Cold), "N0"),
        new("With curvature", row => Mean(row.Warm), "N0"),
        new("Ratio", row => Mean(row.Warm) / Mean(row.Cold), "F2"),
        new("Solved without", row => row.Cold.Count(call => call.IsSolved)),
        new("Solved with", row => row.Warm.Count(call => call.IsSolved)),
        new("Certified without", row => row.Cold.Count(call => call.IsCertified)),
        new("Certified with", row => row.Warm.Count(call => call.IsCertified)));

    private static double Mean(List<Call> calls) => calls.Average(call => call.Result.Evaluations);

    private static Row Run(Session session, string name, Func<int, Problem> atStep)
    {
        session.Progress.WriteLine($"warm-start: {name}");
        Problem first = atStep(0);
        double[] x = first.Start();
        using Solver cold = new(x.Length), warm = new(x.Length) { WarmStart = true };
        Call.Make(warm, first, x, session.Cancellation);

        Row row = new(name, [], []);
        foreach (Problem problem in Enumerable.Range(1, session.Repeats(100)).Select(atStep))
        {
            row.Cold.Add(Call.Make(cold, problem, [.. x], session.Cancellation));
            row.Warm.Add(Call.Make(warm, problem, x, session.Cancellation));
        }

        return row;
    }

    private sealed record Row(string Name, List<Call> Cold, List<Call> Warm);
}
