using System.Globalization;
using static GradientSampling.Native.Values;

namespace GradientSampling.Native;

/// <summary>The options that C sets by name.</summary>
internal static class Options
{
    private static readonly Option[] All =
    [
        new Option<double, double>("tolerance", Real, o => o.Tolerance, (o, v) => o with { Tolerance = v }),
        new Option<double, double>("target", Real, o => o.Target, (o, v) => o with { Target = v }),
        new Option<double, TimeSpan?>("time_limit", Seconds, o => o.TimeLimit, (o, v) => o with { TimeLimit = v }),
        new Option<double, double>("noise", Real, o => o.Noise, (o, v) => o with { Noise = v }),
        new Option<long, long?>("max_iterations", OptionalCount, o => o.MaxIterations, (o, v) => o with { MaxIterations = v }),
        new Option<long, long?>("max_evaluations", OptionalCount, o => o.MaxEvaluations, (o, v) => o with { MaxEvaluations = v }),
        new Option<long, int?>("history", OptionalSize, o => o.History, (o, v) => o with { History = v }),
        new Option<long, long?>("memory_budget", OptionalCount, o => o.MemoryBudget, (o, v) => o with { MemoryBudget = v }),
        new Option<long, int>("threads", Size, o => o.Threads, (o, v) => o with { Threads = v }),
        new Option<long, ulong>("seed", Bits, o => o.Seed, (o, v) => o with { Seed = v }),
        new Option<string, Backend>("backend", Choice<Backend>, o => o.Backend, (o, v) => o with { Backend = v }),

        Paper<string, PaperSamplingRule>("sampling_rule", Choice<PaperSamplingRule>, p => p.SamplingRule, (p, v) => p with { SamplingRule = v }),
        Paper<long, int>("samples_per_round", Size, p => p.SamplesPerRound, (p, v) => p with { SamplesPerRound = v }),
        Paper<long, int?>("sample_limit", OptionalSize, p => p.SampleLimit, (p, v) => p with { SampleLimit = v }),
        Paper<double, double?>("initial_radius", OptionalReal, p => p.InitialRadius, (p, v) => p with { InitialRadius = v }),
        Paper("stationarity_ratio", p => p.StationarityRatio, (p, v) => p with { StationarityRatio = v }),
        Paper("radius_reduction", p => p.RadiusReduction, (p, v) => p with { RadiusReduction = v }),
        Paper("reset_curvature", p => p.ResetCurvature, (p, v) => p with { ResetCurvature = v }),
        Paper("inexactness", p => p.Inexactness, (p, v) => p with { Inexactness = v }),
        Paper("inexactness_reduction", p => p.InexactnessReduction, (p, v) => p with { InexactnessReduction = v }),
        Paper("min_gap_share", p => p.MinGapShare, (p, v) => p with { MinGapShare = v }),
        Paper("min_descent_share", p => p.MinDescentShare, (p, v) => p with { MinDescentShare = v }),
        Paper("initial_step", p => p.InitialStep, (p, v) => p with { InitialStep = v }),
        Paper("min_step", p => p.MinStep, (p, v) => p with { MinStep = v }),
        Paper("max_step", p => p.MaxStep, (p, v) => p with { MaxStep = v }),
        Paper("bisection_weight", p => p.BisectionWeight, (p, v) => p with { BisectionWeight = v }),
        Paper("armijo_factor", p => p.ArmijoFactor, (p, v) => p with { ArmijoFactor = v }),
        Paper("wolfe_factor", p => p.WolfeFactor, (p, v) => p with { WolfeFactor = v }),
        Paper("initial_curvature", p => p.InitialCurvature, (p, v) => p with { InitialCurvature = v }),
        Paper("min_curvature", p => p.MinCurvature, (p, v) => p with { MinCurvature = v }),
        Paper("max_curvature", p => p.MaxCurvature, (p, v) => p with { MaxCurvature = v }),
    ];

    public static Option Find(string name)
    {
        foreach (Option option in All)
        {
            if (option.Name == name)
                return option;
        }

        throw new MisuseException(Error.UnknownOption, $"There is no option '{name}'. The options are {string.Join(", ", All.Select(o => o.Name))}.");
    }

    /// <summary>Replaces the C# names of options in one of the engine's messages. Longer names go first, since one may contain another.</summary>
    public static string Rename(string message) => All.Select(option => option.Name).OrderByDescending(name => name.Length).Aggregate(
        message, (text, name) => text.Replace(CultureInfo.InvariantCulture.TextInfo.ToTitleCase(name).Replace("_", ""), name));

    private static Option<double, double> Paper(string name, Func<PaperOptions, double> get, Func<PaperOptions, double, PaperOptions> set) =>
        Paper<double, double>(name, Real, get, set);

    private static Option<TInput, TValue> Paper<TInput, TValue>(
        string name, Func<string, TInput, TValue> convert, Func<PaperOptions, TValue> get, Func<PaperOptions, TValue, PaperOptions> set)
    {
        PaperOptions Of(SolverOptions options) => options.Paper
            ?? throw new MisuseException(Error.InvalidValue, $"{name} is an option of the paper's presets. Choose one of them first.");
        return new(name, convert, o => get(Of(o)), (o, v) => o with { Paper = set(Of(o), v) });
    }
}
