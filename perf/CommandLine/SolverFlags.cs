using System.CommandLine;

namespace GradientSampling.Perf;

/// <summary>The presets by name, and the options that adjust a preset.</summary>
internal sealed class SolverFlags
{
    private static readonly Menu<Backend> Backends = new("back end", ("automatic", Backend.Automatic), ("mkl", Backend.Mkl), ("managed", Backend.Managed));

    private readonly Option<ulong?> _seed = Flags.Whole("--seed", "Seed of the solver's random samples. [default: 0]", 0UL);
    private readonly Option<double?> _tolerance = Flags.Number<double>(
        "--tolerance", "Stopping tolerance. [default: the preset's]", value => value is >= 0 and < double.PositiveInfinity, "finite and at least 0");
    private readonly Option<int?> _history = Flags.Whole("--history", "Use limited-memory BFGS with this many pairs.", 1);
    private readonly Option<long?> _maxIterations = Flags.Whole("--max-iterations", "The most iterations of a solve.", 0L);
    private readonly Option<long?> _maxEvaluations = Flags.MaxEvaluations("The most evaluations of a solve.");
    private readonly Option<double?> _timeLimit;
    private readonly Option<string> _backend = Flags.Name("--backend", $"The dense algebra: {Backends}.", "automatic");

    public SolverFlags(Command command, string defaultTimeLimit)
    {
        _timeLimit = Flags.TimeLimit($"The most seconds of a solve. [default: {defaultTimeLimit}]");
        foreach (Option option in (Option[])[_seed, _tolerance, _history, _maxIterations, _maxEvaluations, _timeLimit, _backend])
            command.Add(option);
    }

    /// <summary>The last is the paper's set-up for its 20 problems: aggregated, with a history of 50.</summary>
    public static Menu<SolverOptions> Presets { get; } = new(
        "preset",
        ("default", SolverOptions.Default),
        ("paper-exact", SolverOptions.PaperExact),
        ("paper-inexact", SolverOptions.PaperInexact),
        ("paper-aggregated", SolverOptions.PaperAggregated),
        ("paper-limited", SolverOptions.PaperAggregated with { History = 50 }));

    public SolverOptions Adjust(SolverOptions preset, ParseResult arguments) => preset with
    {
        Seed = arguments.GetValue(_seed) ?? preset.Seed,
        Tolerance = arguments.GetValue(_tolerance) ?? preset.Tolerance,
        History = arguments.GetValue(_history) ?? preset.History,
        MaxIterations = arguments.GetValue(_maxIterations) ?? preset.MaxIterations,
        MaxEvaluations = arguments.GetValue(_maxEvaluations) ?? preset.MaxEvaluations,
        TimeLimit = arguments.GetValue(_timeLimit) is double seconds ? TimeSpan.FromSeconds(seconds) : preset.TimeLimit,
        Backend = Backends.Find(arguments.GetRequiredValue(_backend)).Value,
    };
}
