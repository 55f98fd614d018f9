using MathNet.Numerics.Distributions;

namespace GradientSampling.Perf;

/// <summary>A figure from repeated runs.</summary>
/// <param name="Margin">Half the width of its 95% interval, or NaN if one run gives none.</param>
internal readonly record struct Estimate(double Value, double Margin) : IFormattable
{
    /// <summary>The ratio of two totals, with Student's interval for its linearization. Where every bottom is 1, that is the usual interval of a mean.</summary>
    public static Estimate OfRatio(IReadOnlyList<(double Top, double Bottom)> runs)
    {
        double bottom = runs.Sum(run => run.Bottom), ratio = runs.Sum(run => run.Top) / bottom;
        if (runs.Count < 2)
            return new(ratio, double.NaN);

        double variance = runs.Sum(run => Math.Pow(run.Top - (ratio * run.Bottom), 2)) / (runs.Count - 1);
        return new(ratio, StudentT.InvCDF(0, 1, runs.Count - 1, 0.975) * Math.Sqrt(runs.Count * variance) / bottom);
    }

    public string ToString(string? format, IFormatProvider? formatProvider)
    {
        string value = double.IsFinite(Value) ? Value.ToString(format, formatProvider) : "-";
        return double.IsFinite(Margin) ? $"{value} ± {Margin.ToString(format, formatProvider).TrimStart('+')}" : value;
    }
}
