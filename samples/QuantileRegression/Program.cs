// Fits the 10%, 50% and 90% quantile curves y = a + b x + c x² to two columns of a CSV file, and plots them.
// The columns go in raw: with x a year, 1, x and x² are six orders of magnitude apart and nearly collinear.
using System.CommandLine;
using GradientSampling;
using QuantileRegression;

Argument<string> dataPath = new("DATA.csv") { Description = "The observations. By default, simulated houses.", Arity = ArgumentArity.ZeroOrOne };
Argument<string> plotPath = new("PLOT.png") { Description = "Where to draw the curves.", DefaultValueFactory = _ => "quantiles.png" };
Option<string> xColumn = new("--x") { Description = "The column of x, by its name or its number from 1." };
Option<string> yColumn = new("--y") { Description = "The column of y. Both are needed if more than two columns hold numbers." };
Option<DecimalMark?> decimalMark = new("--decimal") { Description = "The decimal mark, if the numbers leave it open." };
RootCommand command = new("Fits quantile curves to two columns of a CSV file, and plots them.") { dataPath, plotPath, xColumn, yColumn, decimalMark };
command.SetAction(arguments =>
{
    try
    {
        Sheet sheet = Sheet.Read(arguments.GetValue(dataPath) ?? Path.Combine(AppContext.BaseDirectory, "simulated-houses.csv"));
        Table data = Table.From(sheet, arguments.GetValue(xColumn), arguments.GetValue(yColumn), arguments.GetValue(decimalMark));
        Fit(data, arguments.GetRequiredValue(plotPath));
        return 0;
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException or ArgumentException)
    {
        Console.Error.WriteLine($"{error.Message}\nSee --help for the arguments.");
        return 1;
    }
});
return command.Parse(args).Invoke();

static void Fit(Table data, string plotPath)
{
    using Picture picture = new(data, plotPath);
    Console.WriteLine($"{data.X.Length} rows; x is {data.XName}; y is {data.YName}");

    DataMatrix powers = new([.. data.X.Select(x => new[] { 1, x, x * x })]);
    foreach (double quantile in (double[])[0.9, 0.5, 0.1])
    {
        (double[] fit, SolveResult result) = Solver.Solve(c => Var.Pinball(data.Y - (powers * c), quantile), [0, 0, 0]);
        Console.WriteLine($"quantile {quantile}: a = {fit[0]}, b = {fit[1]}, c = {fit[2]}");
        Console.WriteLine($"  {result.Status}, loss {result.Value:G8} after {result.Evaluations} evaluations");
        picture.AddCurve($"{quantile * 100}% quantile", x => fit[0] + (fit[1] * x) + (fit[2] * x * x));
    }

    picture.Save();
    Console.WriteLine($"The plot is in {Path.GetFullPath(plotPath)}");
}
