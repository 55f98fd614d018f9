using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>Problems with bounds on their variables. Each starts within its bounds.</summary>
public static class BoundedProblems
{
    private static readonly double HalfRoot = Math.Sqrt(0.5);

    /// <summary>For each scalable problem, an entry of its unbounded minimizer, and its best known bounded value by size.</summary>
    /// <remarks>
    /// The values of the chained problems come from SciPy's SLSQP on their smooth epigraph forms, over
    /// points that repeat along the chain. MxHilb's is a lower bound.
    /// </remarks>
    private static readonly (double Centre, Func<int, double> BestKnown)[] Scalable =
    [
        (0, _ => 0.01),
        (0, ScalableProblems.AtStandardSize(0)),
        (HalfRoot, ScalableProblems.AtStandardSize(-1396.11476)),
        (1, ScalableProblems.AtStandardSize(2334.75092)),
        (1, ScalableProblems.AtStandardSize(2042.62201)),
        (0, _ => Math.Log(1.1)),
        (0, n => 0.1 * (n - 1)),
        (HalfRoot, ScalableProblems.AtStandardSize(-697.949029)),
        (0, ScalableProblems.AtStandardSize(8.45405)),
        (0, ScalableProblems.AtStandardSize(147.298731)),
    ];

    /// <summary>The names of the scalable problems that have a bounded version: the first ten.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. ScalableProblems.Names.Take(Scalable.Length)];

    /// <summary>
    /// A scalable problem in a box. Every second variable must stay 0.1 to 1.1 above its unbounded
    /// minimizer, and ends on a bound. The others have bounds that leave the start and the minimizer well inside.
    /// </summary>
    /// <exception cref="ArgumentException">The name is unknown, or the problem cannot take this size.</exception>
    public static Problem Create(string name, int n)
    {
        int index = Names.ToList().FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
            throw new ArgumentException($"There is no bounded problem '{name}'. The names are {string.Join(", ", Names)}.", nameof(name));

        Problem free = ScalableProblems.Create(name, n);
        (double centre, Func<int, double> best) = Scalable[index];
        double[] start = free.Start();
        double[] lower = Tabulate(n, i => i % 2 == 1 ? centre + 0.1 : Math.Min(centre, start[i]) - 10);
        double[] upper = Tabulate(n, i => i % 2 == 1 ? centre + 1.1 : Math.Max(centre, start[i]) + 10);
        double[] inside = Tabulate(n, i => Math.Clamp(start[i], lower[i], upper[i]));
        return new FormulaProblem(free.Name, free.Evaluate, inside, best(n))
        {
            Lower = lower,
            Upper = upper,
        };
    }

    /// <summary>Builds bounded fits of 5 to 100 variables with planted minima. Solved means within 1e-5 (1 + |minimum|).</summary>
    public static IReadOnlyList<Problem> SmallBounded()
    {
        Place[] half = [Place.Inside, Place.AtLower, Place.Inside, Place.AtUpper];
        Place[] mixed = [Place.Free, Place.Fixed, Place.AtOnlyLower, Place.Inside, Place.AtOnlyUpper, Place.Free];
        return
        [
            Regression("BoundedL1_5", 5, new(1), half),
            Regression("BoundedL1_30", 30, new(2), half),
            Regression("BoundedL1_100", 100, new(3), half),
            Minimax("BoundedMinimax_5", 5, new(4), half),
            Minimax("BoundedMinimax_30", 30, new(5), half),
            Minimax("BoundedMinimax_100", 100, new(6), half),
            Regression("Corner", 10, new(7), Place.AtLower, Place.AtUpper),
            KinkOnBound(5),
            Regression("MixedBoundsL1", 24, new(8), mixed),
            Minimax("MixedBoundsMinimax", 24, new(9), mixed),
            NonnegativeLasso(60, new(10)),
        ];
    }

    private static SumFit Regression(string name, int n, SplitMix random, params Place[] places)
    {
        double[] minimizer = random.Normals(n);
        Box box = Box.Around(minimizer, random, places);
        return Planted.Regression(name, Designs.Correlated(4 * n, n, 0.5, random), minimizer, Loss.Absolute(), random, box);
    }

    private static MaxFit Minimax(string name, int n, SplitMix random, params Place[] places)
    {
        double[] minimizer = random.Normals(n);
        Box box = Box.Around(minimizer, random, places);
        return Planted.Minimax(name, Designs.Correlated(4 * n, n, 0.5, random), minimizer, random, box);
    }

    /// <summary>The sum of the variables, which steep kinks tie together. Only the bound on the first keeps them all from falling.</summary>
    private static SumFit KinkOnBound(int n)
    {
        var box = new Box(Tabulate(n, j => j == 0 ? 1 : double.NegativeInfinity), Tabulate(n, _ => double.PositiveInfinity), []);
        return new SumFit("KinkOnBound", Designs.Differences(n), new double[n - 1], Tabulate(n, _ => 1), n, box)
        {
            Loss = Loss.Absolute(2 * n),
            Penalty = new Loss(1, 1, 0),
        };
    }

    private static SumFit NonnegativeLasso(int n, SplitMix random)
    {
        double[] minimizer = Tabulate(n, j => j % 3 == 0 ? Math.Exp(random.Normal()) : 0);
        return Planted.Lasso("NonnegativeLasso", Designs.Correlated(2 * n, n, 0.8, random), minimizer, weight: 5, random, nonnegative: true);
    }
}
