namespace GradientSampling.Problems.Tests;

/// <summary>Every kind of problem, under a key that a theory can take.</summary>
internal static class Catalog
{
    private static readonly Dictionary<string, Problem> Problems = new[]
    {
        Keyed("", ScalableProblems.Names.Select(name => ScalableProblems.Create(name, 30))),
        Keyed("Bounded ", BoundedProblems.Names.Select(name => BoundedProblems.Create(name, 30))),
        Keyed("", [new RandomProblem(21, 150, 4, seed: 1), .. SmallProblems.All(), .. BoundedProblems.SmallBounded()]),
        Keyed("First ", [ServiceProblems.Drifting(0), ServiceProblems.Minimax(10)]),
        Keyed("Later ", [ServiceProblems.Drifting(500), ServiceProblems.Minimax(50, seed: 2, step: 500)]),
    }.SelectMany(group => group).ToDictionary();

    public static Problem Get(string key) => Problems[key];

    public static TheoryData<string> Keys(Func<Problem, bool> wanted) => [.. Problems.Where(pair => wanted(pair.Value)).Select(pair => pair.Key)];

    private static IEnumerable<KeyValuePair<string, Problem>> Keyed(string prefix, IEnumerable<Problem> problems) =>
        problems.Select(problem => KeyValuePair.Create(prefix + problem.Name, problem));
}
