namespace QuantileRegression;

/// <summary>Two named columns of numbers. Where a sheet could be read in two ways, it asks and does not guess.</summary>
internal sealed record Table(string XName, string YName, double[] X, double[] Y)
{
    // Beyond this, the squares and their sums could overflow.
    private const double Largest = 1e100;

    public static Table From(Sheet sheet, string? xColumn = null, string? yColumn = null, DecimalMark? mark = null)
    {
        if (sheet.Rows.Length < 3)
            throw new FormatException($"A parabola takes at least three rows of numbers, and the file has {sheet.Rows.Length}.");
        if (sheet.Header is { } header && sheet.Delimiter != " " && Array.Find(sheet.Rows, row => row.Cells.Skip(header.Cells.Length).Any(Numerals.IsNumber)) is { } wide)
            throw new FormatException($"Line {wide.Line} has more cells than the header in line {header.Line}. Name every column, and quote numbers that hold a comma.");

        (int x, int y) = ChooseColumns(sheet, xColumn, yColumn);
        DecimalMark chosen = mark ?? FindDecimalMark(sheet, x, y);
        double[] Column(int column) => [.. sheet.Rows.Select(row => Numerals.Read(row[column], chosen) is double value and >= -Largest and <= Largest
            ? value
            : throw new FormatException(
                $"Line {row.Line} has \"{row[column]}\" for {Name(sheet, column)}; it must be a plain number within ±{Largest}, with a decimal {chosen.ToString().ToLowerInvariant()} if any. Correct or delete the line."))];
        return new(Name(sheet, x), Name(sheet, y), Column(x), Column(y));
    }

    private static string Name(Sheet sheet, int column) => sheet.Header?[column] is { Length: > 0 } name ? name : $"column {column + 1}";

    private static (int X, int Y) ChooseColumns(Sheet sheet, string? xColumn, string? yColumn)
    {
        int[] numeric = [.. Enumerable.Range(0, sheet.Rows.Max(row => row.Cells.Length)).Where(column => sheet.Rows.Any(row => Numerals.IsNumber(row[column])))];
        string choices = string.Join(", ", numeric.Select(column => $"{column + 1} ({Name(sheet, column)})"));

        // pandas and R put the row numbers first, under an empty name.
        int[] candidates = numeric is [0, _, _] && sheet.Header?[0] == "" ? numeric[1..] : numeric;
        if ((xColumn, yColumn, candidates) is (null, null, [int x, int y]))
            return (x, y);
        if (xColumn is null || yColumn is null)
            throw new FormatException($"Choose with both --x and --y among the columns with numbers: {choices}.");

        int Find(string wanted) =>
            Array.FindAll(numeric, column => wanted == $"{column + 1}" || Name(sheet, column).Equals(wanted, StringComparison.OrdinalIgnoreCase)) is [int only]
                ? only
                : throw new FormatException($"\"{wanted}\" must name just one of the columns with numbers: {choices}.");
        return (Find(xColumn), Find(yColumn));
    }

    private static DecimalMark FindDecimalMark(Sheet sheet, int x, int y)
    {
        (int Line, string Text)[] cells = [.. sheet.Rows.SelectMany(row => new[] { (row.Line, row[x]), (row.Line, row[y]) })];
        int Readable(DecimalMark mark) => cells.Count(cell => Numerals.Read(cell.Text, mark) is not null);
        int byPoint = Readable(DecimalMark.Point), byComma = Readable(DecimalMark.Comma);
        if (byPoint != byComma)
            return byPoint > byComma ? DecimalMark.Point : DecimalMark.Comma;

        // Programs that part cells by commas write decimal points.
        foreach ((int line, string text) in cells.Where(cell => sheet.Delimiter != "," || cell.Text.Contains(',')))
        {
            if ((Numerals.Read(text, DecimalMark.Point), Numerals.Read(text, DecimalMark.Comma)) is (double one, double other) && one != other)
                throw new FormatException($"Line {line} has \"{text}\", which may be {one} or {other}. Say which with --decimal point or --decimal comma.");
        }

        return DecimalMark.Point;
    }
}
