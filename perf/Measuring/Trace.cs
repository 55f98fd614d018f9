using System.Diagnostics;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>A value lower than all before it, and what it took to get there.</summary>
internal readonly record struct Improvement(double Value, long Evaluations, TimeSpan Time);

/// <summary>Stands between a solver and a problem, so that every solver is judged by the same record.</summary>
internal sealed class Trace(Problem problem) : IObjective
{
    /// <summary>A point this little outside the bounds is still credited, as a solver's rounding error.</summary>
    private const double Slack = 1e-12;

    private readonly List<Improvement> _improvements = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public IReadOnlyList<Improvement> Improvements => _improvements;

    public long Evaluations { get; private set; }

    /// <summary>Calls outside the problem's bounds, however slightly.</summary>
    public long EvaluationsOutside { get; private set; }

    public double Best { get; private set; } = double.PositiveInfinity;

    public TimeSpan Elapsed => _clock.Elapsed;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = problem.Evaluate(x, gradient);
        Evaluations++;
        double violation = Violation(x);
        if (violation > 0)
            EvaluationsOutside++;
        if (value < Best && violation <= Slack)
        {
            Best = value;
            _improvements.Add(new(value, Evaluations, Elapsed));
        }

        return value;
    }

    public void Stop() => _clock.Stop();

    /// <returns>Null if no value was at or below the target.</returns>
    public Improvement? FirstReaching(double target) => _improvements.FindIndex(step => step.Value <= target) is >= 0 and int index ? _improvements[index] : null;

    private double Violation(ReadOnlySpan<double> x)
    {
        if (problem is not { Lower: { } lower, Upper: { } upper })
            return 0;

        double violation = 0;
        for (int j = 0; j < x.Length; j++)
        {
            if (x[j] < lower[j] || x[j] > upper[j])
                violation = Math.Max(violation, Math.Max(lower[j] - x[j], x[j] - upper[j]));
        }

        return violation;
    }
}
