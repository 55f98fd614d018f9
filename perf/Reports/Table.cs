using System.Globalization;

namespace GradientSampling.Perf;

/// <summary>How to get one column from the items that make a table's rows.</summary>
/// <param name="Format">A .NET format for the column's numbers.</param>
internal sealed record Column<T>(string Header, Func<T, object?> Value, string? Format = null);

/// <summary>A value in a table. Null means that there is none.</summary>
internal readonly record struct Cell(object? Value, string? Format)
{
    /// <summary>The value rounded for reading.</summary>
    public string Text => Value switch
    {
        null or double.NaN => "-",
        bool holds => holds ? "yes" : "no",
        double number when Format is null => ThreeDigits(number),
        int or long when Format is null => $"{Value:N0}",
        IFormattable number => number.ToString(Format, CultureInfo.InvariantCulture),
        _ => $"{Value}",
    };

    public bool IsText => Value is string or Enum or bool;

    private static string ThreeDigits(double number) => Math.Abs(number) switch
    {
        0 or >= 99.95 => $"{number:N0}",
        >= 9.995 => $"{number:F1}",
        >= 0.9995 => $"{number:F2}",
        >= 0.01 => $"{number:F3}",
        _ => $"{number:G2}",
    };
}

/// <summary>Results with a caption, apart from how they are written.</summary>
internal sealed record Table(string Caption, IReadOnlyList<string> Headers, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>For relative gaps and other numbers that span many orders of magnitude.</summary>
    public const string Scientific = "0.0e+0";

    public const string Percent = "0.#%";

    public const string Change = "+0%;-0%;0%";

    public static Table Of<T>(string caption, IEnumerable<T> items, params IReadOnlyList<Column<T>> columns) => new(
        caption,
        [.. columns.Select(column => column.Header)],
        [.. items.Select(item => columns.Select(column => new Cell(column.Value(item), column.Format)).ToArray())]);

    public bool IsTextColumn(int column) => Rows.Any(row => row[column].IsText);
}
