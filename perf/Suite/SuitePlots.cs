using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace GradientSampling.Perf;

/// <summary>Draws convergence curves, and the performance profiles of Dolan and Moré (2002).</summary>
internal static class SuitePlots
{
    private const int MostColumns = 4;
    private const double LeastGap = 1e-10;

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    private static readonly Color[] Palette = [.. ((string[])["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"]).Select(hex => Color.FromHex(hex))];

    /// <param name="rows">One row for each problem, with one entry for each solver.</param>
    /// <returns>The files, whose paths begin with <paramref name="stem"/>. Problems with no best known value are left out.</returns>
    public static string[] Draw(IEnumerable<Outcome[]> rows, string stem)
    {
        Outcome[][] judged = [.. rows.Where(row => !double.IsNaN(row[0].Problem.BestKnown))];
        if (judged.Length == 0)
            return [];

        Plot[] curves = [.. judged.Select(Convergence)];
        Plot[] profiles = [Profile(judged, "evaluations", step => step.Evaluations), Profile(judged, "time", step => step.Time.TotalSeconds)];
        curves[0].ShowLegend(Alignment.LowerLeft);
        profiles[1].ShowLegend(Edge.Right);
        return [Save(curves, $"{stem}-convergence.png", 340, 250), Save(profiles, $"{stem}-profile.png", 620, 400)];
    }

    private static Plot Convergence(Outcome[] row)
    {
        // The first solver is drawn last, on top of the others.
        Plot plot = Frame(row[0].Problem.Name, "evaluations", "relative gap");
        double Height(double value) => Math.Log10(Math.Max(row[0].Problem.Gap(value), LeastGap));
        foreach ((int index, Outcome outcome) in row.Index().Reverse())
        {
            IEnumerable<Improvement> steps = outcome.Trace.Improvements.Append(new(outcome.Trace.Best, outcome.Trace.Evaluations, default));
            AddStairs(plot, index, outcome.Solver, steps.Select(step => new Coordinates(Math.Log10(step.Evaluations), Height(step.Value))));
        }

        plot.Add.HorizontalLine(Height(row[0].Problem.SolvedValue), 1, Colors.Gray, LinePattern.Dashed);
        plot.Axes.Left.TickGenerator = PowersOfTen(every: 2);
        plot.Axes.Margins(0.03, 0.08);
        return plot;
    }

    private static Plot Profile(Outcome[][] rows, string costName, Func<Improvement, double> cost)
    {
        double Cost(Outcome outcome) => outcome.Solved is { } solved ? cost(solved) : double.PositiveInfinity;
        double[][] ratios = [.. rows[0].Select((_, solver) =>
            rows.Select(row => Math.Log10(Cost(row[solver]) / row.Min(Cost))).Where(double.IsFinite).Order().ToArray())];
        double right = Math.Ceiling(ratios.SelectMany(logs => logs).DefaultIfEmpty().Max() + 0.1);

        Plot plot = Frame($"Performance profile: {costName} to solve", $"{costName}, as a multiple of the best solver's", $"problems solved, of {rows.Length}");
        foreach ((int index, double[] logs) in ratios.Index().Reverse())
            AddStairs(plot, index, rows[0][index].Solver, [new(0, 0), .. logs.Select((log, k) => new Coordinates(log, k + 1)), new(right, logs.Length)]);
        plot.Axes.Left.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
        plot.Axes.SetLimits(-0.01 * right, right, -0.02 * rows.Length, 1.03 * rows.Length);
        return plot;
    }

    private static Plot Frame(string title, string across, string up)
    {
        Plot plot = new();
        plot.Title(title, size: 14);
        plot.XLabel(across, size: 12);
        plot.YLabel(up, size: 12);
        plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
        plot.Axes.Bottom.TickGenerator = PowersOfTen(every: 1);
        plot.Axes.Right.MinimumSize = 24;
        plot.HideLegend();
        return plot;
    }

    private static void AddStairs(Plot plot, int solver, string name, IEnumerable<Coordinates> points)
    {
        Scatter line = plot.Add.ScatterLine(points.ToArray(), Palette[solver % Palette.Length]);
        (line.ConnectStyle, line.LineWidth, line.LegendText) = (ConnectStyle.StepHorizontal, 2, name);
    }

    /// <summary>For an axis whose coordinates are logarithms.</summary>
    private static NumericFixedInterval PowersOfTen(int every) =>
        new(every) { LabelFormatter = power => power is >= 0 and <= 3 ? $"{Math.Pow(10, power)}" : $"1e{power}" };

    private static string Save(Plot[] plots, string path, int widthOfEach, int heightOfEach)
    {
        int columns = Math.Min(plots.Length, MostColumns), rows = (plots.Length + columns - 1) / columns;
        Multiplot sheet = new();
        sheet.Reset(plots[0]);
        foreach (Plot plot in plots[1..])
            sheet.AddPlot(plot);
        sheet.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
        sheet.SavePng(path, columns * widthOfEach, rows * heightOfEach);
        return path;
    }
}
