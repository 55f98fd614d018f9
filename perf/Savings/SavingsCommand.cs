using System.CommandLine;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The verb that shows what the paper's two ideas save in the default method.</summary>
internal sealed class SavingsCommand
{
    private const int QuickSize = 40;

    private readonly Command _command = new("savings", "Measures what inexact subproblems and a bounded set of planes save in the default method.");
    private readonly Option<string[]> _problems = Flags.Names("--problem", "Only these problems. [default: a dozen fits, and three of the random family]");
    private readonly Option<int?> _size = Flags.Whole("--size", $"The random family's variables. [default: 1000; quick: {QuickSize}]", 8, "-n");
    private readonly Option<long?> _maxEvaluations = Flags.MaxEvaluations("The most evaluations of a solve. [default: 20,000]");
    private readonly ReportFlags _report;

    private SavingsCommand()
    {
        foreach (Option option in (Option[])[_problems, _size, _maxEvaluations])
            _command.Add(option);
        _report = new(_command);
        _command.Runs(Run);
    }

    public static Command Create() => new SavingsCommand()._command;

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        bool quick = _report.IsQuick(arguments);
        Menu<Problem> menu = new("problem", Problems(arguments.GetValue(_size) ?? (quick ? QuickSize : ScalableProblems.StandardDimension)).Select(problem => (problem.Name, problem)));
        Problem[] problems = [.. menu.FindOrAll(arguments.GetValue(_problems)).Select(item => item.Value)];
        _report.CheckFiles(arguments);

        SavingsExperiment experiment = new(SolverOptions.Default with { MaxEvaluations = arguments.GetValue(_maxEvaluations) ?? 20_000 }, Timing.For(quick), cancellation);
        experiment.WarmUp();
        List<SavingsRun> runs = [];
        foreach (Problem problem in problems)
        {
            arguments.Progress().WriteLine($"{problem.Name}, n = {problem.Dimension:N0}");
            runs.AddRange(experiment.Compare(problem));
        }

        _report.Publish(arguments, SavingsReport.Of(runs));
    }

    /// <summary>The fits, and the first problem of the paper's experiment for each count of active pieces.</summary>
    private static IEnumerable<Problem> Problems(int size) =>
        [.. FitProblems.All(), .. Enumerable.Range(1, 3).Select(quarters => new RandomProblem(size, size / 2, quarters * (size / 2) / 4, seed: 1))];
}
