using ScottPlot;

namespace QuantileRegression;

/// <summary>The points and the curves through them, as a PNG file.</summary>
internal sealed class Picture(Table data, string path) : IDisposable
{
    private readonly string _path = RequireNoLoss(path);
    private readonly Plot _plot = Scatter(data);

    public void AddCurve(string name, Func<double, double> curve)
    {
        double[] xs = [.. data.X.Order()];
        var line = _plot.Add.ScatterLine(xs, xs.Select(curve).ToArray());
        (line.LegendText, line.LineWidth) = (name, 2);
    }

    public void Save() => _plot.SavePng(_path, 900, 500);

    public void Dispose() => _plot.Dispose();

    /// <summary>Only a picture may be replaced. Judging by the content protects the data under any name or link.</summary>
    private static string RequireNoLoss(string path)
    {
        if (!path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new IOException($"The second argument, {path}, is where the plot goes; it must end in .png. Give one data file at a time.");
        if (File.Exists(path) && File.ReadAllBytes(path) is not ([] or [0x89, (byte)'P', (byte)'N', (byte)'G', ..]))
            throw new IOException($"{path} exists and is not a PNG picture, so it is left alone. Name another file for the plot.");
        return path;
    }

    private static Plot Scatter(Table data)
    {
        Plot plot = new();
        plot.Add.ScatterPoints(data.X, data.Y, Colors.Gray);
        plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = x => $"{x:G6}" };
        plot.XLabel(data.XName);
        plot.YLabel(data.YName);
        plot.ShowLegend(Edge.Right);
        return plot;
    }
}
