namespace QuantileRegression;

/// <summary>Two named columns of numbers.</summary>
internal sealed record Table(string XName, string YName, double[] X, double[] Y)
{
    public static Table Read(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Where(line => line.Trim().Length > 0).Select(line => line.Split(','))];
        if (rows is not [[string xName, string yName], _, _, _, ..])
            throw new FormatException($"{path} must have a header of two names and at least three rows.");

        double[] Column(int index) => [.. rows.Skip(1).Select(row =>
            row.Length == 2 && double.TryParse(row[index], out double value) && double.IsFinite(value)
                ? value
                : throw new FormatException($"The row \"{string.Join(',', row)}\" of {path} must be two finite numbers."))];

        return new(xName, yName, Column(0), Column(1));
    }
}
