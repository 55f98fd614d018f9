using SkiaSharp;

namespace GradientSampling.Samples.Tests;

public sealed class QuantileRegressionTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task FitsAreAsGoodAsAnExhaustiveSearchAndArePlotted()
    {
        string dataPath = Path.Combine(AppContext.BaseDirectory, "simulated-houses.csv"), plotPath = Path.Combine(_folder.FullName, "plot.png");
        double[][] points = Sample.Numbers(File.ReadAllText(dataPath), @"(\d+),([\d.]+)");

        (int exitCode, string output) = await Sample.Run("QuantileRegression", dataPath, plotPath);

        Assert.True(exitCode == 0, output);
        double[][] fits = Sample.Numbers(output, @"quantile (\S+): a = (\S+), b = (\S+), c = (\S+)");
        Assert.Equal([0.9, 0.5, 0.1], fits.Select(fit => fit[0]));
        foreach (double[] fit in fits)
        {
            double loss = Loss(points, fit[0], x => fit[1] + (x * (fit[2] + (x * fit[3]))));
            Assert.InRange(loss / LeastLoss(points, fit[0]), 1 - 1e-9, 1 + 1e-5);
        }

        using SKBitmap plot = SKBitmap.Decode(plotPath);
        Assert.True(plot.Pixels.Count(pixel => pixel.Red != pixel.Blue) > 3 * plot.Width, "Three coloured curves should cross the plot.");
    }

    [Theory]
    [InlineData("data.csv", "more.csv", "must end in .png")]
    [InlineData("data.png", "data.png", "not a PNG")]
    public async Task DataIsNeverOverwritten(string first, string second, string cause)
    {
        const string Content = "x,y\n1,2\n2,3\n3,5\n";
        string[] paths = [Path.Combine(_folder.FullName, first), Path.Combine(_folder.FullName, second)];
        Array.ForEach(paths, path => File.WriteAllText(path, Content));

        (int exitCode, string output) = await Sample.Run("QuantileRegression", paths);

        Assert.Equal(1, exitCode);
        Assert.Contains(cause, output, StringComparison.Ordinal);
        Assert.All(paths, path => Assert.Equal(Content, File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("--help", 0, "--decimal")]
    [InlineData("missing.csv", 1, "no file missing.csv")]
    public async Task TheCommandLineExplainsItself(string argument, int expectedCode, string expected)
    {
        (int exitCode, string output) = await Sample.Run("QuantileRegression", argument);

        Assert.Equal(expectedCode, exitCode);
        Assert.Contains(expected, output, StringComparison.Ordinal);
    }

    private static double Loss(double[][] points, double quantile, Func<double, double> curve)
    {
        double loss = 0;
        foreach (double[] point in points)
        {
            double excess = point[1] - curve(point[0]);
            loss += Math.Max(quantile * excess, (quantile - 1) * excess);
        }

        return loss;
    }

    // The fit is a linear program, so one of its solutions is a vertex: a parabola through three of the points.
    private static double LeastLoss(double[][] points, double quantile) =>
        (from p in points
         from q in points
         where p[0] < q[0]
         from r in points
         where q[0] < r[0]
         let slope = (q[1] - p[1]) / (q[0] - p[0])
         let bend = (((r[1] - q[1]) / (r[0] - q[0])) - slope) / (r[0] - p[0])
         select Loss(points, quantile, x => p[1] + ((x - p[0]) * (slope + ((x - q[0]) * bend))))).Min();
}
