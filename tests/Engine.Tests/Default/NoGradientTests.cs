namespace GradientSampling.Tests;

public class NoGradientTests
{
    private static readonly Lazy<Problem[]> Problems = new(() => [.. SmallProblems.All().Concat(BoundedProblems.SmallBounded()).Where(problem => problem.Dimension <= 30)]);

    public static TheoryData<string> Names => [.. Problems.Value.Select(problem => problem.Name)];

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Names))]
    public void SolvesTheSmallProblems(string name)
    {
        Problem problem = Problems.Value.Single(problem => problem.Name == name);
        Run run = Run.WithoutGradient(problem.Evaluate, problem.Start(), null, problem.Lower, problem.Upper).EndsByItself();

        // A known miss: the cubic's values hold too few digits for differences. It must not be called solved then.
        if (name != "CubicTrend" || run.Result.Success)
            run.Reaches(problem.BestKnown, 1e-4 * (1 + Math.Abs(problem.BestKnown)));
    }

    // Each variable shows its slope once in many gradients. If that is forgotten meanwhile, its differences grow until they cross kinks.
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(40)]
    [InlineData(100)]
    public void SolvesAMaxOfManyVariables(int dimension)
    {
        Problem problem = NonlinearProblems.TiedStart(dimension);
        Run.WithoutGradient(problem.Evaluate, problem.Start()).Certifies().Reaches(0, 1e-6);
    }

    [Fact]
    public void CertifiesKnownMinima()
    {
        Run.WithoutGradient(Bowl, [0, 0]).Certifies().Reaches(0, 1e-4);
        Run.WithoutGradient(Valley, [-1, 3]).Certifies().Reaches(0, 1e-4);
        Run.WithoutGradient(Cone, [0, 0]).Certifies().Reaches(0, 0);
    }

    // At a tie every one-sided difference can be zero, or point the same way.
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void IsNotFooledByDifferencesAtATie(double entry) => Run.WithoutGradient(MaxAbs, Filled(10, entry)).EndsByItself().Reaches(0, 1e-4);

    [Theory]
    [InlineData(100)]
    [InlineData(1e5)]
    public void ASteepKinkDoesNotExcuseASlopeAlongIt(double steepness) =>
        Run.WithoutGradient(new Fit([[-steepness, steepness], [1, 1]], [0, 8]).SumOfMagnitudes, [1, 1]).EndsByItself().IsAt([4, 4], 1e-3);

    [Fact]
    public void StaysOnAPlateau() => Run.WithoutGradient((_, _) => 7, [0, 1]).Certifies().IsAt([0, 1], 0);

    [Fact]
    public void CertifiesASharplyCurvedSmoothMinimum() => Run.WithoutGradient((x, _) => (2500 * x[0]) - Math.Log(x[0]), [1]).Certifies().IsAt([4e-4], 1e-6);

    [Fact]
    public void CopesWithValuesInSinglePrecision() => Run.WithoutGradient((x, g) => (float)Bowl(x, g), [0, 0]).EndsByItself().Reaches(0, 1e-4);

    [Fact]
    public void StepsFollowASlopeThatFallsByManyOrders() =>
        Run.WithoutGradient((x, _) => x.ToArray().Sum(entry => Math.Cosh(entry) + Math.Abs(entry)), [200, -100]).EndsByItself().Reaches(2, 1e-4);

    [Fact]
    [Trait("Category", "Slow")]
    public void FitsADecayInRawUnits()
    {
        static double Decay(double height, double rate, double floor, int t) => (height * Math.Exp(-rate * t)) + floor;
        static double Misfit(double[] x) => Enumerable.Range(0, 30).Sum(k => Math.Abs(Decay(x[0], x[1], x[2], 5 * k) - Decay(800, 0.03, 200, 5 * k)));
        Run.WithoutGradient((x, _) => Misfit(x.ToArray()), [400, 0.06, 0]).EndsByItself().Reaches(0, 0.1);
    }

    [Theory]
    [InlineData(1e12, 1, 0)]
    [InlineData(1e-12, 1, 0)]
    [InlineData(1, 1e9, 0)]
    [InlineData(1, 1e-9, 0)]
    [InlineData(1, 1, 1e8)]
    public void UnitsAndConstantsDoNotMatter(double factor, double unit, double constant) =>
        Run.WithoutGradient(Rescaled(Bowl, factor, [unit, unit], constant), [0, 0]).EndsByItself().IsAt([3 * unit, -unit], 1e-3 * unit);

    [Fact]
    public void DifferencesTurnBackAtTheEdgeOfTheDomain() => Run.WithoutGradient((x, g) => x[1] > 0 ? double.NaN : Bowl(x, g), [0, 0]).Reaches(0, 1e-4);

    [Fact]
    public void ALimitMayFallInsideAGradient()
    {
        for (int limit = 1; limit <= 20; limit++)
            Run.WithoutGradient(WeightedAbs, new double[6], new() { MaxEvaluations = limit }).Ends(SolveStatus.EvaluationLimit).Takes(limit);
    }
}
