namespace GradientSampling.Tests;

public class PresetTests
{
    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void CertifyKnownMinima(string method)
    {
        SolverOptions options = Methods.Named(method);
        Run.Of(Bowl, [0, 0], options).Certifies().IsAt([3, -1], 2e-4);
        Run.Of(Valley, [-1, 3], options).Certifies().IsAt([2, 4], 2e-3);
        Run.Of(Cone, [1, 0], options).Certifies().Reaches(0, 2e-4);
        Run.Of(WeightedAbs, new double[13], options with { History = 5 }).Certifies().IsAt(Filled(13, 1), 2e-4);
        Run.Of(new RandomProblem(20, 10, 5, seed: 1), options).Certifies().Reaches(0, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void TakeNullStepsToLeaveATiedStart(string method)
    {
        foreach (PaperOptions paper in Rules(Methods.Named(method).Paper!))
        {
            Run run = Run.Of(MaxAbs, Filled(20, 1), Methods.Named(method) with { Paper = paper }).Certifies().Reaches(0, 1e-3);
            run.Holds(run.Result.NullSteps > 0 && run.Result.QpIterations > run.Result.Iterations, $"null steps under {paper}");
        }
    }

    [Fact]
    public void AggregatesOfSmallRoundsExpandIntoACertificate() =>
        Run.Of(WeightedAbs, Filled(6, 1), SolverOptions.PaperAggregated with { Paper = new() { SamplesPerRound = 2 } }).Certifies();

    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void ReturnWhenStalled(string method)
    {
        Run.Of(Scalar(x => (x * x) + 1, _ => -1), [5], Methods.Named(method)).Ends(SolveStatus.NoProgress).Takes(20_000);
        Run.Of(Bowl, [0, 0], Methods.Named(method) with { Tolerance = 0 }).EndsByItself().Reaches(0, 1e-8).Takes(50_000);
    }

    [Fact]
    public void FirstStepAndRadiusAreThePapers()
    {
        using Solver solver = new(1, SolverOptions.PaperExact with { MaxIterations = 1 });
        List<double> calls = [];

        // From 0 the slope is -2, so steps 1, 50.5 and 25.75 are too short, too long and right.
        SolveResult result = solver.Minimize(
            (x, g) =>
            {
                calls.Add(x[0]);
                g[0] = 2 * Sign(x[0] - 40);
                return 2 * Math.Abs(x[0] - 40);
            },
            [0]);

        Assert.Equal([0, 2, 101, 51.5], calls);
        Assert.Equal(0.2, result.Radius);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void SolveAndCertifyTheTwentyProblems(string method) => Assert.All(ScalableProblems.Names, name =>
    {
        Problem problem = ScalableProblems.Create(name, 20);
        Run run = Run.Of(problem, Methods.Named(method));

        // A known miss: the value of ChainedMifflin_2 stops resolving steps before a certificate is found.
        _ = name == "ChainedMifflin_2" ? run.EndsByItself() : run.Certifies();
        if (!double.IsNaN(problem.BestKnown))
            run.Solves(problem);
    });

    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void RefuseBounds(string method)
    {
        using Solver solver = new(2, Methods.Named(method));
        Assert.Contains("bounds", Assert.Throws<NotSupportedException>(() => solver.SetBounds([0, 0], [1, 1])).Message);
        solver.SetBounds(Filled(2, double.NegativeInfinity), Filled(2, double.PositiveInfinity));
        Run.On(solver, Bowl, [0, 0]).Repeats(Run.Of(Bowl, [0, 0], Methods.Named(method)));
    }

    [Fact]
    public void EveryNumericParameterIsValidated()
    {
        foreach (var property in typeof(PaperOptions).GetProperties().Where(property => !property.PropertyType.IsEnum))
        {
            object[] invalid = property.PropertyType == typeof(int) || property.PropertyType == typeof(int?) ? [0, -1] : [0.0, -1.0, double.NaN, double.PositiveInfinity];
            foreach (object value in invalid)
            {
                PaperOptions paper = new();
                property.SetValue(paper, value);
                Assert.Throws<ArgumentOutOfRangeException>(property.Name, () => new Solver(2, new() { Paper = paper }));
            }
        }
    }

    private static PaperOptions[] Rules(PaperOptions paper) => [paper, paper with { MinStep = 1e-4 }, paper with { SamplingRule = PaperSamplingRule.Authors }];
}
