using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>Problems that are run and reported together.</summary>
/// <param name="Members">Names the problems and builds them, at a given size if they have none of their own.</param>
internal sealed record ProblemSet(string Title, Func<int, IEnumerable<(string Name, Func<Problem> Create)>> Members)
{
    public static ProblemSet Standard { get; } =
        new("The paper's scalable problems", n => Sized(ScalableProblems.Names, ScalableProblems.Create, n)) { Presets = ["default", "paper-limited"] };

    public static ProblemSet Bounded { get; } = new("Scalable problems with bounds", n => Sized(BoundedProblems.Names, BoundedProblems.Create, n));

    public static ProblemSet Small { get; } = new("Small problems", _ => Fixed(SmallProblems.All())) { HasOwnSizes = true };

    public static ProblemSet SmallBounded { get; } = new("Small problems with bounds", _ => Fixed(BoundedProblems.SmallBounded())) { HasOwnSizes = true };

    public static ProblemSet Constrained { get; } = new("Constrained problems", _ => Fixed(ConstrainedProblems.All())) { HasOwnSizes = true };

    /// <summary>The dozen fits before any drift.</summary>
    public static ProblemSet Fits { get; } = new("Fits", _ => Fixed(FitProblems.All()));

    /// <summary>
    /// The last four are hard, and may spend all their evaluations. Each size gets as many, so that the times compare.
    /// All sizes are beyond dense BFGS, whose workspace grows as n² until it fills the memory budget near n = 4,000.
    /// </summary>
    public static ProblemSet Large { get; } = new(
        "Large problems", n => Sized(["ChainedLQ", "ChainedCB3_1", "BrownFunction_2", "ChainedCrescent_2", "MaxQ", "Test29_6", "Test29_24"], ScalableProblems.Create, n))
    {
        Sizes = [10_000, 100_000, 1_000_000],
        QuickSizes = [10_000, 20_000],
        TimeLimit = TimeSpan.FromMinutes(2),
        MaxEvaluations = 500,
    };

    public static Menu<ProblemSet> All { get; } = new(
        "set",
        ("standard", Standard), ("bounded", Bounded), ("small", Small), ("small-bounded", SmallBounded),
        ("constrained", Constrained), ("fits", Fits), ("large", Large));

    /// <summary>The presets that run unless others are asked for.</summary>
    public string[] Presets { get; private init; } = ["default"];

    public int[] Sizes { get; private init; } = [ScalableProblems.StandardDimension];

    public int[] QuickSizes { get; private init; } = [20];

    public TimeSpan TimeLimit { get; private init; } = TimeSpan.FromSeconds(10);

    public long? MaxEvaluations { get; private init; }

    public bool HasOwnSizes { get; private init; }

    private static IEnumerable<(string, Func<Problem>)> Sized(IEnumerable<string> names, Func<string, int, Problem> create, int n) =>
        names.Select(name => (name, (Func<Problem>)(() => create(name, n))));

    private static IEnumerable<(string, Func<Problem>)> Fixed(IEnumerable<Problem> problems) =>
        problems.Select(problem => (problem.Name, (Func<Problem>)(() => problem)));
}
