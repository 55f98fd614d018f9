using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Solves each fit from its start, and then follows its drift with warm starts.</summary>
internal static class FitSuite
{
    /// <param name="drifts">For each fit, its versions from step 0 on.</param>
    public static Report Measure(Problem[][] drifts, PresetEntrant[] entrants, Timing timing, TextWriter progress, CancellationToken cancellation)
    {
        timing.WarmUp(() => Array.ForEach(entrants, entrant => entrant.Follow(drifts.MinBy(drift => drift[0].Dimension)!, cancellation)));
        List<Outcome[]> runs = [];
        foreach ((int index, Problem[] drift) in drifts.Index())
        {
            foreach (PresetEntrant entrant in entrants)
            {
                runs.Add(timing.Fastest(() => entrant.Follow(drift, cancellation), run => run.Sum(outcome => outcome.Trace.Elapsed.Ticks)));
                progress.WriteLine($"{index + 1}/{drifts.Length} {drift[0].Name}: {entrant.Name} took {string.Join(", ", runs[^1].Select(outcome => outcome.Trace.Evaluations))} calls");
            }
        }

        return new([Details(runs)], SuiteReport.Records([.. runs.SelectMany(run => run)], new Column<Outcome>("step", StepOf)));

        object StepOf(Outcome outcome) => runs.Max(run => Array.IndexOf(run, outcome));
    }

    private static Table Details(List<Outcome[]> runs) => Table.Of(
        "Fits, until each solve ends. The first solve is cold; warm figures are means over the later steps of drift:",
        runs,
        new("Problem", run => run[0].Problem.Name),
        new("n", run => run[0].Problem.Dimension),
        new("Solver", run => run[0].Solver),
        new("Solves", run => run.Length),
        new("Solved", run => run.Count(outcome => outcome.Solved is not null)),
        new("Certificates that re-check", run => run.Count(outcome => outcome.CertificateHolds == true)),
        new("Cold calls", run => run[0].Trace.Evaluations),
        new("Cold ms", run => run[0].Trace.Elapsed.TotalMilliseconds),
        new("Warm calls", run => run.Skip(1).Average(outcome => outcome.Trace.Evaluations), "N0"),
        new("Warm ms", run => run.Skip(1).Average(outcome => outcome.Trace.Elapsed.TotalMilliseconds)));
}
