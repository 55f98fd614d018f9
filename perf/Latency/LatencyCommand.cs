using System.CommandLine;

namespace GradientSampling.Perf;

/// <summary>The verb that measures what a service sees.</summary>
internal sealed class LatencyCommand
{
    private const double DefaultCaseSeconds = 50;

    private static readonly Menu<Func<Session, Table>> Parts = new(
        "part",
        ("percentiles", Percentiles.Measure),
        ("warm-start", WarmStarts.Measure),
        ("mathnet", MathNetRace.Measure),
        ("deadline", Deadlines.Measure),
        ("throughput", Throughput.Measure),
        ("first-call", FirstCall.Measure));

    private readonly Command _command = new("latency", "Measures what a service sees: percentiles, warm starts, deadlines, throughput and the first call.");
    private readonly Option<string[]> _parts = Flags.Names("--part", $"Only these measurements: {Parts}.");
    private readonly Option<double?> _caseSeconds = Flags.Number<double>(
        "--case-seconds", $"The most seconds for each row of percentiles; 99.9% needs 1,000 calls. [default: {DefaultCaseSeconds}]", seconds => seconds > 0, "above 0");
    private readonly ReportFlags _report;

    private LatencyCommand()
    {
        _command.Add(_parts);
        _command.Add(_caseSeconds);
        _report = new(_command);
        _command.Add(FirstCall.CreateChildCommand());
        _command.Runs(Run);
    }

    public static Command Create() => new LatencyCommand()._command;

    /// <summary>The tables have different columns, so each figure gets a row. A table's first column names its rows.</summary>
    private static Table Records(IEnumerable<(string Name, Table Table)> parts) => Table.Of(
        "",
        from part in parts
        from row in part.Table.Rows
        from figure in part.Table.Headers.Zip(row).Skip(1)
        select (Part: part.Name, Case: row[0].Text, Figure: figure.First, figure.Second.Value),
        new("part", record => record.Part),
        new("case", record => record.Case),
        new("figure", record => record.Figure),
        new("value", record => record.Value));

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        var chosen = Parts.FindOrAll(arguments.GetValue(_parts));
        _report.CheckFiles(arguments);
        Session session = new(_report.IsQuick(arguments), arguments.GetValue(_caseSeconds) ?? DefaultCaseSeconds, arguments.Progress(), cancellation);
        (string Name, Table Table)[] parts = [.. chosen.Select(part => (part.Name, part.Value(session)))];
        _report.Publish(arguments, new([.. parts.Select(part => part.Table)], Records(parts)));
    }
}
