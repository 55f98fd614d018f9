using System.Globalization;
using System.Text.RegularExpressions;

namespace QuantileRegression;

internal enum DecimalMark { Point, Comma }

/// <summary>Numbers as they are written in different countries.</summary>
internal static partial class Numerals
{
    public static bool IsNumber(string text) => Read(text, DecimalMark.Point) is not null || Read(text, DecimalMark.Comma) is not null;

    /// <returns>Null unless the text is a finite number with that decimal mark.</returns>
    public static double? Read(string text, DecimalMark mark)
    {
        text = text.Replace('\u2212', '-');
        if (mark == DecimalMark.Comma)
            text = string.Concat(text.Select(letter => letter switch { ',' => '.', '.' => ',', _ => letter }));

        // .NET's own AllowThousands takes groups of any length, and would read 1,5 as 15.
        if (Thousands().Match(text) is { Success: true } grouped)
            text = text.Replace(grouped.Groups["gap"].Value, "", StringComparison.Ordinal);
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(?<gap>[,'\u2019\p{Zs}])\d{3}(\k<gap>\d{3})*(\.\d*)?$")]
    private static partial Regex Thousands();
}
