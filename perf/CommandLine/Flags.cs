using System.CommandLine;
using System.Numerics;

namespace GradientSampling.Perf;

/// <summary>Builds options that check their values, among them those that several verbs share.</summary>
internal static class Flags
{
    private const double MostSeconds = 1e9;

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    /// <summary>A number that is null when it is left out.</summary>
    /// <param name="rule">Completes "it must be".</param>
    public static Option<T?> Number<T>(string name, string description, Func<T, bool> holds, string rule, params string[] aliases)
        where T : struct, INumber<T> => new(name, aliases)
        {
            Description = description,
            HelpName = "number",
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (T.TryParse(text, null, out T value) && holds(value))
                    return value;
                result.AddError($"{name} is '{text}'; it must be {rule}.");
                return null;
            },
        };

    public static Option<T?> Whole<T>(string name, string description, T least, params string[] aliases)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T> =>
        Number<T>(name, description, value => value >= least, $"a whole number from {least} to {T.MaxValue}", aliases);

    public static Option<int?> Size(string description) => Whole("--size", description, 1, "-n");

    public static Option<long?> MaxEvaluations(string description) => Whole("--max-evaluations", description, 1L);

    public static Option<double?> TimeLimit(string description) =>
        Number<double>("--time-limit", description, seconds => seconds is >= 0 and <= MostSeconds, $"from 0 to {MostSeconds:N0} seconds");

    public static Option<bool> NoGradient() => Switch("--no-gradient", "Give the solver values only, so that it takes differences.");

    public static Option<string[]> Names(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "names",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    public static Option<string> Name(string name, string description, string fallback) =>
        new(name) { Description = description, HelpName = "name", DefaultValueFactory = _ => fallback };
}
