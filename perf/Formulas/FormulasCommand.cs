using System.CommandLine;
using System.Diagnostics;

namespace GradientSampling.Perf;

/// <summary>The verb that times formulas against gradients written by hand.</summary>
internal sealed class FormulasCommand
{
    private const int PointCount = 16;

    private readonly Command _command = new("formulas", "Times a value and gradient by automatic differentiation, against hand-written C#.");
    private readonly ReportFlags _report;

    private FormulasCommand()
    {
        _report = new(_command);
        _command.Runs(Run);
    }

    public static Command Create() => new FormulasCommand()._command;

    private static (FormulaCase Case, double ByHand, double ByFormula) Race(FormulaCase race, Timing timing, CancellationToken cancellation)
    {
        // At one point, the processor would learn every branch of the hand-written code by heart.
        Random random = new(1);
        double[][] points = [.. Enumerable.Range(0, PointCount).Select(_ => race.Centre.Select(x => x * (0.9 + (0.2 * random.NextDouble()))).ToArray())];
        double[] gradient = new double[race.Centre.Length];
        ObjectiveFunction formula = new TapedFormula(race.Formula, new()).Evaluate;
        RequireAgreement(race, formula, points[0]);

        double Microseconds(ObjectiveFunction objective)
        {
            long start = Stopwatch.GetTimestamp();
            foreach (double[] point in points)
            {
                Array.Clear(gradient);
                objective(point, gradient);
            }

            return 1e6 * (Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / PointCount;
        }

        // The two take turns, so that both meet the same noise. The first rounds, in unoptimized code, are never the best.
        double byHand = double.PositiveInfinity, byFormula = double.PositiveInfinity;
        timing.WarmUp(() =>
        {
            cancellation.ThrowIfCancellationRequested();
            byHand = Math.Min(byHand, Microseconds(race.ByHand));
            byFormula = Math.Min(byFormula, Microseconds(formula));
        });
        return (race, byHand, byFormula);
    }

    private static void RequireAgreement(FormulaCase race, ObjectiveFunction formula, double[] point)
    {
        double[] expected = new double[point.Length + 1], actual = new double[point.Length + 1];
        expected[0] = race.ByHand(point, expected.AsSpan(1));
        actual[0] = formula(point, actual.AsSpan(1));
        if (!expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * (1 + Math.Abs(pair.First))))
            throw new InvalidOperationException($"{race.Name}: the formula and the hand-written code disagree.");
    }

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        _report.CheckFiles(arguments);
        Timing timing = new(TimeSpan.FromSeconds(_report.IsQuick(arguments) ? 0 : 0.4));
        Table table = Table.Of(
            "Microseconds for a value and its gradient, at best:",
            FormulaCases.All().Select(race => Race(race, timing, cancellation)),
            new("Case", row => row.Case.Name),
            new("By hand", row => row.ByHand),
            new("Formula", row => row.ByFormula),
            new("Ratio", row => row.ByFormula / row.ByHand, "F2"));
        _report.Publish(arguments, new([table], table));
    }
}
