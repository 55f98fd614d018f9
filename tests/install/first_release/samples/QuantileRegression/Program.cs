// Fits the 10%, 50% and 90% quantile curves y = a + b x + c x² to a two-column CSV file, and plots them.
// The columns go in raw: with x a year, 1, x and x² are six orders of magnitude apart and nearly collinear.
using GradientSampling;
using QuantileRegression;
using ScottPlot;

string dataPath = args.ElementAtOrDefault(0) ?? Path.Combine(AppContext.BaseDirectory, "simulated-houses.csv");
string plotPath = args.ElementAtOrDefault(1) ?? "quantiles.png";
try
{
    Table data = Table.Read(dataPath);
    using Plot plot = new();
    plot.Add.ScatterPoints(data.X, data.Y, Colors.Gray);

    using Solver solver = new(dimension: 3);
    foreach (double quantile in (double[])[0.9, 0.5, 0.1])
    {
        double[] fit = [0, 0, 0];
        SolveResult result = solver.Minimize(new PinballLoss(data, quantile), fit);
        Console.WriteLine($"quantile {quantile}: a = {fit[0]}, b = {fit[1]}, c = {fit[2]}");
        Console.WriteLine($"  {result.Status}, loss {result.Value:G8} after {result.Evaluations} evaluations");

        double[] xs = [.. data.X.Order()];
        var curve = plot.Add.ScatterLine(xs, xs.Select(x => PinballLoss.Predict(fit, x)).ToArray());
        (curve.LegendText, curve.LineWidth) = ($"{quantile * 100}% quantile", 2);
    }

    plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { LabelFormatter = x => $"{x:G6}" };
    plot.XLabel(data.XName);
    plot.YLabel(data.YName);
    plot.ShowLegend(Edge.Right);
    plot.SavePng(plotPath, 900, 500);
    Console.WriteLine($"The plot is in {Path.GetFullPath(plotPath)}");
    return 0;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException)
{
    Console.Error.WriteLine($"{error.Message}\nUsage: QuantileRegression [DATA.csv [PLOT.png]]");
    return 1;
}
