using System.CommandLine;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The verb that repeats the main experiment of Curtis and Li (2022).</summary>
internal sealed class PaperCommand
{
    private const int QuickSize = 40;
    private const int PublishedProblems = 5;

    private readonly Command _command = new(
        "paper", "Repeats the paper's main experiment: three variants on 15 random problems. It takes hours; Ctrl-C reports the runs so far.");
    private readonly Option<string[]> _settings = Flags.Names("--setting", $"Readings of the paper's set-up: {PaperSetting.All}. [default: {string.Join(", ", PaperSetting.Usual)}]");
    private readonly Option<int?> _runs = Flags.Whole("--runs", "Runs of each variant on each problem. [default: 10; quick: 1]", 1);
    private readonly Option<int?> _problems = Flags.Whole("--problems", $"Problems for each count of active pieces. [default: {PublishedProblems}]", 1);
    private readonly Option<int?> _jobs = Flags.Whole("--jobs", "Solves that run at once. [default: one for each core]", 1);
    private readonly Option<int?> _size = Flags.Whole("--size", $"The number of variables. [default: 1000; quick: {QuickSize}]", 8, "-n");
    private readonly Option<long?> _maxEvaluations = Flags.MaxEvaluations("The most evaluations of a solve. [default: 150,000; quick: 10,000]");
    private readonly ReportFlags _report;

    private PaperCommand()
    {
        foreach (Option option in (Option[])[_settings, _runs, _problems, _jobs, _size, _maxEvaluations])
            _command.Add(option);
        _report = new(_command);
        _command.Runs(Run);
    }

    public static Command Create() => new PaperCommand()._command;

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        bool quick = _report.IsQuick(arguments);
        PaperExperiment experiment = new(
            arguments.GetValue(_size) ?? (quick ? QuickSize : ScalableProblems.StandardDimension),
            arguments.GetValue(_problems) ?? PublishedProblems,
            arguments.GetValue(_runs) ?? (quick ? 1 : 10),
            arguments.GetValue(_maxEvaluations) ?? (quick ? 10_000 : 150_000),
            PaperSetting.All.FindOrAll(arguments.GetValue(_settings) is { Length: > 0 } names ? names : PaperSetting.Usual));
        _report.CheckFiles(arguments);

        List<PaperRun> runs = [];
        foreach (PaperRun[] comparison in experiment.Run(arguments.GetValue(_jobs) ?? Environment.ProcessorCount, arguments.Progress(), cancellation))
        {
            runs.AddRange(comparison);
            _report.Save(arguments, PaperReport.Of(experiment, runs));
        }

        _report.Publish(arguments, PaperReport.Of(experiment, runs));
    }
}
