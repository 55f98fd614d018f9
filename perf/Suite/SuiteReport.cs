namespace GradientSampling.Perf;

/// <summary>Tabulates outcomes, which come as one row for each problem with one entry for each solver.</summary>
internal static class SuiteReport
{
    public static Report Of(string title, IReadOnlyList<Outcome[]> rows)
    {
        Outcome[] all = [.. rows.SelectMany(row => row)];
        return new([Summary(title, all), Details(rows)], Records(all));
    }

    private static Table Summary(string title, Outcome[] all)
    {
        List<Column<IGrouping<string, Outcome>>> columns =
        [
            new("Solver", group => group.Key),
            new("Problems", group => group.Count()),
            new("Solved", group => group.Count(outcome => outcome.Solved is not null)),
            new("Ended Stationary", group => group.Count(outcome => outcome.Status == nameof(SolveStatus.Stationary))),
            new("Certificates that re-check", group => group.All(outcome => outcome.CertificateHolds is null) ? null : group.Count(outcome => outcome.CertificateHolds == true)),
            new("Ended at a limit", group => group.Count(outcome => outcome.Status.EndsWith("Limit", StringComparison.Ordinal))),
            new("Total seconds", group => group.Sum(outcome => outcome.Trace.Elapsed.TotalSeconds)),
        ];
        if (all[0].Problem.Lower is not null)
            columns.Add(new("Calls outside the bounds", group => group.Sum(outcome => outcome.Trace.EvaluationsOutside)));

        int unjudged = all.DistinctBy(outcome => outcome.Problem).Count(outcome => double.IsNaN(outcome.Problem.BestKnown));
        string caveat = unjudged == 0 ? "" : $" ({unjudged} with no best known value at this size cannot count as solved)";
        return Table.Of($"{title}{caveat}:", all.GroupBy(outcome => outcome.Solver), columns);
    }

    private static Table Details(IReadOnlyList<Outcome[]> rows) => Table.Of<Outcome[]>(
        $"By problem. Unnamed columns are for the preset {rows[0][0].Solver}; a dash under \"to solve\" means not solved:",
        rows,
        [
            new("Problem", row => row[0].Problem.Name),
            new("n", row => row[0].Problem.Dimension),
            new("Status", row => row[0].CertificateHolds == false ? $"{row[0].Status}, fails its re-check" : row[0].Status),
            new("Gap", row => row[0].Gap, Table.Scientific),
            new("Evaluations to solve", row => row[0].Solved?.Evaluations),
            new("ms to solve", row => row[0].Solved?.Time.TotalMilliseconds),
            new("Evaluations in all", row => row[0].Trace.Evaluations),
            new("ms in all", row => row[0].Trace.Elapsed.TotalMilliseconds),
            .. rows[0].Index().Skip(1).SelectMany(other => (Column<Outcome[]>[])
            [
                new($"{other.Item.Solver} gap", row => row[other.Index].Gap, Table.Scientific),
                new($"{other.Item.Solver} ms to solve", row => row[other.Index].Solved?.Time.TotalMilliseconds),
            ]),
        ]);

    public static Table Records(Outcome[] all, params Column<Outcome>[] more) => Table.Of<Outcome>("", all,
    [
        new("problem", outcome => outcome.Problem.Name),
        new("size", outcome => outcome.Problem.Dimension),
        new("solver", outcome => outcome.Solver),
        new("status", outcome => outcome.Status),
        new("value", outcome => outcome.Trace.Best),
        new("gap", outcome => outcome.Gap),
        new("solved", outcome => outcome.Solved is not null),
        new("certificate_holds", outcome => outcome.CertificateHolds),
        new("evaluations", outcome => outcome.Trace.Evaluations),
        new("seconds", outcome => outcome.Trace.Elapsed.TotalSeconds),
        new("evaluations_to_solve", outcome => outcome.Solved?.Evaluations),
        new("seconds_to_solve", outcome => outcome.Solved?.Time.TotalSeconds),
        new("evaluations_outside_bounds", outcome => outcome.Trace.EvaluationsOutside),
        .. more,
    ]);
}
