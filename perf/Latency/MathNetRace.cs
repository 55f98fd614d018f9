using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The time that the default and Math.NET's BFGS each take to the accuracy that Math.NET reaches.</summary>
internal static class MathNetRace
{
    /// <summary>Math.NET's last, slow gains are not held against it.</summary>
    private const double Easing = 0.01;

    private static readonly SolverOptions Limits = SolverOptions.Default with { TimeLimit = TimeSpan.FromSeconds(2) };

    public static Table Measure(Session session) => Table.Of(
        "Cold minimax fits, as medians. The target is Math.NET's final value, eased by 1% of its gap and never stricter than solved:",
        session.Sizes.Select(n => Run(session, n)),
        new("Case", heats => $"n = {heats[0].Ours.Problem.Dimension}"),
        new("Problems", heats => heats.Length),
        new("Math.NET's gap", heats => Median(heats, heat => heat.Theirs.Gap), Table.Scientific),
        new("Our gap", heats => Median(heats, heat => heat.Ours.Gap), Table.Scientific),
        new("Targets that we reach", heats => heats.Count(heat => double.IsFinite(heat.Time(heat.Ours)))),
        new("Math.NET's µs to target", heats => Median(heats, heat => heat.Time(heat.Theirs))),
        new("Our µs to target", heats => Median(heats, heat => heat.Time(heat.Ours))),
        new("Times faster", heats => Median(heats, heat => heat.Time(heat.Theirs) / heat.Time(heat.Ours))));

    private static double? Median(Heat[] heats, Func<Heat, double> figure) => new Sample(heats.Select(figure)).Median;

    private static Heat[] Run(Session session, int n)
    {
        session.Progress.WriteLine($"mathnet: n = {n}");
        Entrant ours = new PresetEntrant("default", Limits), theirs = new MathNetEntrant(Limits);
        Heat Race(int seed)
        {
            Problem problem = ServiceProblems.Minimax(n, (ulong)seed);
            return new(ours.Solve(problem, session.Cancellation), theirs.Solve(problem, session.Cancellation));
        }

        session.Timing.WarmUp(() => Race(0));
        return [.. Enumerable.Range(1, session.Repeats(1000 / n)).Select(Race)];
    }

    private sealed record Heat(Outcome Ours, Outcome Theirs)
    {
        private double Target => Math.Max(Theirs.Trace.Best + Easing * (Theirs.Trace.Best - Theirs.Problem.BestKnown), Theirs.Problem.SolvedValue);

        public double Time(Outcome outcome) => outcome.Trace.FirstReaching(Target)?.Time.TotalMicroseconds ?? double.PositiveInfinity;
    }
}
