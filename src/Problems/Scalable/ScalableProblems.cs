using static GradientSampling.Problems.ChainedFunctions;
using static GradientSampling.Problems.MaxFunctions;

namespace GradientSampling.Problems;

/// <summary>
/// The 20 scalable problems of Curtis and Li (2022): ten from Haarala, Miettinen and Mäkelä (2004),
/// and ten from TEST29 of Lukšan et al. (2002).
/// </summary>
public static class ScalableProblems
{
    /// <summary>The size at which the paper runs the problems, and at which all have a best known value.</summary>
    public const int StandardDimension = 1000;

    private const int MaxDimension = 100_000_000;

    private static readonly Definition[] Definitions =
    [
        new("MaxQ", _ => MaxQ, (i, n) => i < n / 2 ? i + 1 : -(i + 1)),
        new("MxHilb", n => new HilbertNorms(n).MaxNorm, All(1)),
        new("ChainedLQ", _ => ChainedLQ, All(-0.5)) { BestKnown = n => -Math.Sqrt(2) * (n - 1) },
        new("ChainedCB3_1", _ => ChainedCB3One, All(2)) { BestKnown = n => 2.0 * (n - 1) },
        new("ChainedCB3_2", _ => ChainedCB3Two, All(2)) { BestKnown = n => 2.0 * (n - 1) },
        new("ActiveFaces", _ => ActiveFaces, All(1)),
        new("BrownFunction_2", _ => BrownTwo, Cycle(-1, 1)),
        new("ChainedMifflin_2", _ => ChainedMifflinTwo, All(-1)) { BestKnown = AtStandardSize(-706.546) },
        new("ChainedCrescent_1", _ => ChainedCrescentOne, Cycle(-1.5, 2)),
        new("ChainedCrescent_2", _ => ChainedCrescentTwo, Cycle(-1.5, 2)),
        new("Test29_2", _ => MaxAbs, (i, n) => (i < n / 2 ? i + 1.0 : -i) / n),
        new("Test29_5", n => new HilbertNorms(n).OneNorm, All(1)),
        new("Test29_6", _ => Broyden, All(-1)),
        new("Test29_11", _ => FreudensteinRoth, (i, n) => i < n - 1 ? 0.5 : -2) { BestKnown = AtStandardSize(12029.94) },
        new("Test29_13", _ => PowerProducts, Cycle(-0.8, 1.2, -1.2, 0.8)) { BestKnown = AtStandardSize(566.11), Least = 4, Multiple = 2 },
        new("Test29_17", _ => Trigonometric, (_, n) => 1.0 / n) { Least = 5, Multiple = 5 },
        new("Test29_19", _ => BroydenSquared, All(-1)),
        new("Test29_20", _ => MildBroyden, All(-1)),
        new("Test29_22", _ => BoundaryValue, (i, n) => (i + 1.0) / n * ((i + 1.0) / n - 1)),
        new("Test29_24", _ => Troesch, All(1)),
    ];

    /// <summary>The names, in the paper's order.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Definitions.Select(definition => definition.Name)];

    /// <summary>Builds a problem with <paramref name="n"/> variables. The case of the name does not matter.</summary>
    /// <exception cref="ArgumentException">The name is unknown, or the problem cannot take this size.</exception>
    public static Problem Create(string name, int n)
    {
        Definition definition = Array.Find(Definitions, known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new ArgumentException($"There is no scalable problem '{name}'. The names are {string.Join(", ", Names)}.", nameof(name));
        if (n < definition.Least || n > MaxDimension)
            throw new ArgumentException($"n is {n}; {definition.Name} takes {definition.Least} to {MaxDimension} variables.", nameof(n));
        if (n % definition.Multiple != 0)
            throw new ArgumentException($"n is {n}; {definition.Name} takes a multiple of {definition.Multiple}.", nameof(n));

        double[] start = Scalars.Tabulate(n, i => definition.StartEntry(i, n));
        return new FormulaProblem(definition.Name, definition.Function(n), start, definition.BestKnown(n));
    }

    /// <summary>A best value that has no closed form, but was found by long runs at the standard size.</summary>
    internal static Func<int, double> AtStandardSize(double value) => n => n == StandardDimension ? value : double.NaN;

    private static Func<int, int, double> All(double value) => Cycle(value);

    private static Func<int, int, double> Cycle(params double[] values) => (i, _) => values[i % values.Length];

    private sealed record Definition(string Name, Func<int, ObjectiveFunction> Function, Func<int, int, double> StartEntry)
    {
        public Func<int, double> BestKnown { get; init; } = _ => 0;

        public int Least { get; init; } = 2;

        public int Multiple { get; init; } = 1;
    }
}
