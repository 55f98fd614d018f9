using System.CommandLine;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The verb that runs several solvers on a set of problems.</summary>
internal sealed class SuiteCommand
{
    private const long QuickEvaluations = 2000;
    private const long WarmUpEvaluations = 500;
    private const int DriftSteps = 5, QuickDriftSteps = 1;
    private static readonly TimeSpan WarmUpLimit = TimeSpan.FromMilliseconds(20);

    private readonly Command _command = new("suite", "Runs a set of problems beside Math.NET's BFGS, re-checks certificates, and draws the results.");
    private readonly Option<string> _set = Flags.Name(
        "--set", $"The problems: {ProblemSet.All}. The last measures time and memory up to n = 1,000,000, by default over {ProblemSet.Large.MaxEvaluations} evaluations.", "standard");
    private readonly Option<string[]> _problems = Flags.Names("--problem", "Only these problems of the set.");
    private readonly Option<int?> _size = Flags.Size("The number of variables of scalable problems; among the fits, of two minimax fits that run alone. [default: 1000; quick: 20]");
    private readonly Option<string[]> _presets = Flags.Names(
        "--preset", $"The methods: {SolverFlags.Presets}. [default: default, and on the standard set paper-limited too]");
    private readonly Option<bool> _noGradient = Flags.NoGradient();
    private readonly Option<bool> _noMathNet = Flags.Switch("--no-mathnet", "Leave Math.NET out, as --no-gradient also does.");
    private readonly Option<string> _plots = new("--plots")
    {
        Description = "The folder for the convergence curves and the performance profile.",
        HelpName = "folder",
        DefaultValueFactory = _ => Path.Combine("artifacts", "plots"),
    };

    private readonly SolverFlags _solver;
    private readonly ReportFlags _report;

    private SuiteCommand()
    {
        foreach (Option option in (Option[])[_set, _problems, _size, _presets, _noGradient, _noMathNet, _plots])
            _command.Add(option);
        _solver = new(_command, defaultTimeLimit: "10; large set: 120");
        _report = new(_command);
        _command.Runs(Run);
    }

    public static Command Create() => new SuiteCommand()._command;

    private static List<Outcome[]> Measure(Problem[] problems, Entrant[] entrants, Timing timing, TextWriter progress, CancellationToken cancellation)
    {
        List<Outcome[]> rows = [];
        foreach (Problem problem in problems)
        {
            rows.Add([.. entrants.Select(entrant => timing.Fastest(() => entrant.Solve(problem, cancellation)))]);
            IEnumerable<string> brief = rows[^1].Select(outcome => $"{outcome.Solver} {outcome.Trace.Best:G7} in {outcome.Trace.Elapsed.TotalSeconds:F3} s");
            progress.WriteLine($"{rows.Count}/{problems.Length} {problem.Name}: {string.Join("; ", brief)}");
        }

        return rows;
    }

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        (string setName, ProblemSet set) = ProblemSet.All.Find(arguments.GetRequiredValue(_set));
        Timing timing = Timing.For(_report.IsQuick(arguments));
        bool withGradient = !arguments.GetValue(_noGradient);
        if (set == ProblemSet.Large && !withGradient)
            throw new ArgumentException("--no-gradient takes n + 1 calls for each gradient, which are too many for the large set.");

        _report.CheckFiles(arguments);
        if (set == ProblemSet.Fits)
        {
            PresetEntrant[] ours = [.. Presets(set, arguments).Select(preset => new PresetEntrant(preset.Name, preset.Options, withGradient))];
            _report.Publish(arguments, FitSuite.Measure(Drifts(arguments), ours, timing, arguments.Progress(), cancellation));
            return;
        }

        Problem[] problems = Problems(set, arguments);
        if (set == ProblemSet.Constrained)
        {
            _report.Publish(arguments, ConstrainedSuite.Measure([.. problems.Cast<ConstrainedProblem>()], Presets(set, arguments), withGradient, arguments.Progress(), cancellation));
            return;
        }

        if (set == ProblemSet.Large)
        {
            _report.Publish(arguments, Scaling.Measure(problems, Presets(set, arguments), timing, arguments.Progress(), cancellation));
            return;
        }

        Entrant[] entrants = Entrants(set, arguments, options => options);
        Entrant[] brief = Entrants(set, arguments, options => options with { MaxEvaluations = WarmUpEvaluations, TimeLimit = WarmUpLimit });
        string folder = Directory.CreateDirectory(arguments.GetRequiredValue(_plots)).FullName;
        timing.WarmUp(() => Measure(problems, brief, Timing.Once, TextWriter.Null, cancellation));
        List<Outcome[]> rows = Measure(problems, entrants, timing, arguments.Progress(), cancellation);

        _report.Publish(arguments, SuiteReport.Of(withGradient ? set.Title : $"{set.Title}, without gradients", rows));
        foreach (string file in SuitePlots.Draw(rows, Path.Combine(folder, withGradient ? setName : $"{setName}-no-gradient")))
            arguments.Progress().WriteLine($"Drew {file}");
    }

    private Problem[] Problems(ProblemSet set, ParseResult arguments)
    {
        int? size = arguments.GetValue(_size);
        if (set.HasOwnSizes && size is not null)
            throw new ArgumentException($"--size is {size}; the problems of this set have sizes of their own.");

        int[] sizes = size is int given ? [given] : _report.IsQuick(arguments) ? set.QuickSizes : set.Sizes;
        return [.. sizes.SelectMany(n => new Menu<Func<Problem>>("problem", set.Members(n)).FindOrAll(arguments.GetValue(_problems))).Select(member => member.Value())];
    }

    /// <summary>For each fit, its versions from step 0 on.</summary>
    private Problem[][] Drifts(ParseResult arguments)
    {
        IReadOnlyList<Problem>[] steps =
        [
            .. Enumerable.Range(0, 1 + (_report.IsQuick(arguments) ? QuickDriftSteps : DriftSteps)).Select(step =>
                arguments.GetValue(_size) is int n ? [FitProblems.Minimax(n, isRaw: false, step), FitProblems.Minimax(n, isRaw: true, step)] : FitProblems.All(step)),
        ];
        Menu<Problem[]> menu = new("problem", steps[0].Select((fit, k) => (fit.Name, steps.Select(fits => fits[k]).ToArray())));
        return [.. menu.FindOrAll(arguments.GetValue(_problems)).Select(fit => fit.Value)];
    }

    private Entrant[] Entrants(ProblemSet set, ParseResult arguments, Func<SolverOptions, SolverOptions> change)
    {
        bool withGradient = !arguments.GetValue(_noGradient);
        Entrant[] ours = [.. Presets(set, arguments).Select(preset => new PresetEntrant(preset.Name, change(preset.Options), withGradient))];
        return withGradient && !arguments.GetValue(_noMathNet) ? [.. ours, new MathNetEntrant(change(Limited(SolverOptions.Default, set, arguments)))] : ours;
    }

    private (string Name, SolverOptions Options)[] Presets(ProblemSet set, ParseResult arguments) =>
    [
        .. SolverFlags.Presets.FindOrAll(arguments.GetValue(_presets) is { Length: > 0 } names ? names : set.Presets)
            .Select(preset => (preset.Name, Limited(preset.Value, set, arguments))),
    ];

    private SolverOptions Limited(SolverOptions preset, ProblemSet set, ParseResult arguments) =>
        _solver.Adjust(preset with { TimeLimit = set.TimeLimit, MaxEvaluations = set.MaxEvaluations ?? (_report.IsQuick(arguments) ? QuickEvaluations : null) }, arguments);
}
