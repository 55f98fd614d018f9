using System.Globalization;
using System.Text;
using System.Text.Unicode;
using CsvHelper;
using CsvHelper.Configuration;

namespace QuantileRegression;

/// <summary>The cells of one line of a file, without the empty ones at its end.</summary>
internal sealed record Row(int Line, string[] Cells, bool HasOpenQuote)
{
    public int NumberCount { get; } = Cells.Count(Numerals.IsNumber);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A file as a header, if it has one, and the rows below. Empty rows and titles above the header are left out.</summary>
internal sealed record Sheet(string Delimiter, Row? Header, Row[] Rows)
{
    // The earlier wins a tie: 1,5;2,5;3,5 also splits into numbers at its commas.
    private static readonly string[] Delimiters = ["\t", ";", "|", ",", " "];

    public static Sheet Read(string path)
    {
        string text = ReadText(path);
        (string delimiter, Row[] rows) = Delimiters
            .Select(delimiter => (Delimiter: delimiter, Rows: Split(text, delimiter).ToArray()))
            .MaxBy(split => split.Rows.Count(row => row.NumberCount >= 2));

        if (Array.Find(rows, row => row.HasOpenQuote) is { } open)
            throw new FormatException($"Line {open.Line} opens a quote that is never closed, which hides the lines after it.");

        int first = Array.FindIndex(rows, row => row.NumberCount >= 2);
        if (first < 0)
            throw new FormatException($"No row of {path} has two plain numbers, parted by a comma, a semicolon, a tab, a bar or spaces.");

        // A row with one number is faulty data, which must be reported and not taken for the header.
        while (first > 0 && rows[first - 1].NumberCount > 0)
            first--;
        return new(delimiter, Array.FindLast(rows[..first], row => row.Cells.Length >= 2), rows[first..]);
    }

    private static string ReadText(string path)
    {
        if (!File.Exists(path))
            throw new FileNotFoundException($"There is no file {path}.");

        // A byte order mark overrules this guess. Digits are the same in all of Windows's code pages.
        byte[] bytes = File.ReadAllBytes(path);
        using StreamReader reader = new(new MemoryStream(bytes), Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1);
        string text = reader.ReadToEnd().TrimEnd('\u001a');
        return text.Contains('\0') ? throw new FormatException($"{path} is not text in a known encoding. Save it as CSV in UTF-8.") : text;
    }

    private static IEnumerable<Row> Split(string text, string delimiter)
    {
        CsvConfiguration format = new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = delimiter == " " ? [] : [' '],

            // A stray quote stays in its cell, which is then reported if it should be a number.
            BadDataFound = null,
        };
        using CsvParser parser = new(new StringReader(text), format);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = [.. parser.Record!.Select(cell => cell.Trim()).Where(cell => delimiter != " " || cell.Length > 0)];
            int width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            if (width > 0)
                yield return new(line, cells[..width], HasOpenQuote: parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1);
        }
    }
}
