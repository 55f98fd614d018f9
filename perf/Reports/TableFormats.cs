using Spectre.Console;

namespace GradientSampling.Perf;

/// <summary>Writes tables for a terminal, as Markdown, or as CSV.</summary>
internal static class TableFormats
{
    // Spectre would fold a redirected table to 80 columns.
    private const int RedirectedWidth = 400;

    public static void WriteText(TextWriter writer, Table table)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(writer), Ansi = AnsiSupport.No });
        if (!console.Profile.Out.IsTerminal)
            console.Profile.Width = RedirectedWidth;

        Spectre.Console.Table grid = new() { Border = TableBorder.Rounded };
        foreach ((int column, string header) in table.Headers.Index())
            grid.AddColumn(new TableColumn(Markup.Escape(header)) { Alignment = table.IsTextColumn(column) ? Justify.Left : Justify.Right });
        foreach (Cell[] row in table.Rows)
            grid.AddRow([.. row.Select(cell => Markup.Escape(cell.Text))]);

        writer.WriteLine(table.Caption);
        console.Write(grid);
        writer.WriteLine();
    }

    public static void WriteMarkdown(TextWriter writer, Table table)
    {
        void WriteRow(IEnumerable<string> cells) => writer.WriteLine($"| {string.Join(" | ", cells)} |");

        writer.WriteLine(table.Caption);
        writer.WriteLine();
        WriteRow(table.Headers);
        WriteRow(table.Headers.Select((_, column) => table.IsTextColumn(column) ? "---" : "--:"));
        foreach (Cell[] row in table.Rows)
            WriteRow(row.Select(cell => cell.Text));
        writer.WriteLine();
    }

    /// <summary>Numbers keep all their digits.</summary>
    public static void WriteCsv(TextWriter writer, Table table)
    {
        writer.WriteLine(string.Join(',', table.Headers.Select(Quoted)));
        foreach (Cell[] row in table.Rows)
            writer.WriteLine(string.Join(',', row.Select(cell => Quoted($"{cell.Value}"))));
    }

    private static string Quoted(string field) =>
        field.AsSpan().ContainsAny(',', '"') ? $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : field;
}
