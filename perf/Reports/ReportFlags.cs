using System.CommandLine;

namespace GradientSampling.Perf;

/// <summary>The options that every experiment has, and the writing of a report to where they point.</summary>
internal sealed class ReportFlags
{
    private readonly Option<bool> _quick = Flags.Switch("--quick", "Run a much smaller experiment, in seconds.");
    private readonly Option<string?> _csv = Destination("--csv", "Write every measurement as CSV, to this file or else to standard output.");
    private readonly Option<string?> _markdown = Destination("--markdown", "Write the tables as Markdown, to this file or else to standard output.");

    public ReportFlags(Command command)
    {
        command.Add(_quick);
        command.Add(_csv);
        command.Add(_markdown);
    }

    public bool IsQuick(ParseResult arguments) => arguments.GetValue(_quick);

    /// <summary>Fails before the experiment, rather than after it, if a file cannot be written. Old contents stay.</summary>
    public void CheckFiles(ParseResult arguments)
    {
        if (IsOnOutput(arguments, _csv) && IsOnOutput(arguments, _markdown))
            throw new ArgumentException("--csv and --markdown cannot both go to standard output; give one of them a file.");

        string[] paths = [.. new[] { _csv, _markdown }.Select(arguments.GetValue).OfType<string>().Select(Path.GetFullPath)];
        if (paths.Distinct().Count() < paths.Length)
            throw new ArgumentException("--csv and --markdown name the same file; give each its own.");
        foreach (string path in paths)
            File.OpenWrite(path).Dispose();
    }

    /// <summary>Writes the files only, so that a long experiment can keep its partial results.</summary>
    public void Save(ParseResult arguments, Report report)
    {
        Save(arguments.GetValue(_csv), [report.Records], TableFormats.WriteCsv);
        Save(arguments.GetValue(_markdown), report.Tables, TableFormats.WriteMarkdown);
    }

    public void Publish(ParseResult arguments, Report report)
    {
        TextWriter output = arguments.InvocationConfiguration.Output;
        if (IsOnOutput(arguments, _csv))
            TableFormats.WriteCsv(output, report.Records);
        else
            Write(output, report.Tables, IsOnOutput(arguments, _markdown) ? TableFormats.WriteMarkdown : TableFormats.WriteText);
        Save(arguments, report);
    }

    private static Option<string?> Destination(string name, string description) =>
        new(name) { Description = description, HelpName = "file", Arity = ArgumentArity.ZeroOrOne };

    private static bool IsOnOutput(ParseResult arguments, Option option) => arguments.GetResult(option) is { Implicit: false, Tokens.Count: 0 };

    private static void Save(string? path, IEnumerable<Table> tables, Action<TextWriter, Table> format)
    {
        if (path is null)
            return;

        using StreamWriter file = new(path);
        Write(file, tables, format);
    }

    private static void Write(TextWriter writer, IEnumerable<Table> tables, Action<TextWriter, Table> format)
    {
        foreach (Table table in tables)
            format(writer, table);
    }
}
