namespace GradientSampling.Tests;

/// <summary>Each run is audited: it returns its best point, its status is true, and its certificate re-checks.</summary>
[Trait("Category", "Slow")]
public class RandomCaseTests
{
    [Theory]
    [InlineData("Default", false)]
    [InlineData("Default", true)]
    [InlineData("Limited", false)]
    [InlineData("Limited", true)]
    public void TheTunedMethodEndsTruthfullyAndBeforeTheSafetyCap(string method, bool isBounded) => Seeds.ForAll(500, random =>
    {
        (ObjectiveFunction function, double[] start, SolverOptions options, double[]? lower, double[]? upper) = RandomCase.Draw(random, Methods.Named(method), isBounded);
        Run run = Run.Of(function, start, options, lower, upper);
        run.Holds(run.Status != SolveStatus.EvaluationLimit || options.MaxEvaluations is not null, $"an end before the safety cap");
    });

    [Theory]
    [MemberData(nameof(Methods.Paper), MemberType = typeof(Methods))]
    public void ThePresetsEndTruthfully(string method) => Seeds.ForAll(80, random =>
    {
        SolverOptions preset = Methods.Named(method);
        PaperOptions paper = preset.Paper! with { SamplesPerRound = random.Next(1, 30), SamplingRule = (PaperSamplingRule)random.Next(2) };
        RandomCase drawn = RandomCase.Draw(random, preset with { Paper = paper, MaxEvaluations = 3000, History = random.Chance(0.3) ? 4 : null }, isBounded: false);
        Run.Of(drawn.Function, drawn.Start, drawn.Options);
    });

    [Fact]
    public void SolvesWithoutAGradientEndTruthfully() => Seeds.ForAll(150, random =>
    {
        RandomCase drawn = RandomCase.Draw(random, new() { MaxEvaluations = 5000 }, isBounded: random.Chance(0.5));
        Run.WithoutGradient(drawn.Function, drawn.Start, drawn.Options, drawn.Lower, drawn.Upper);
    });

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void EarlierSolvesLeaveNoTraceUnlessWarm(string method)
    {
        Dictionary<int, Solver> solvers = [];
        Seeds.ForAll(200, random =>
        {
            RandomCase drawn = RandomCase.Draw(random, Methods.Named(method) with { MaxEvaluations = 1000 }, isBounded: random.Chance(0.5));
            int n = drawn.Start.Length;
            Solver solver = solvers[n] = solvers.GetValueOrDefault(n) ?? new(n, drawn.Options);
            (solver.Options, solver.WarmStart) = (drawn.Options, random.Chance(0.3));
            solver.SetBounds(drawn.Lower ?? Filled(n, double.NegativeInfinity), drawn.Upper ?? Filled(n, double.PositiveInfinity));

            Run run = Run.On(solver, new Recorder(drawn.Function, drawn.Lower, drawn.Upper), drawn.Start);

            if (!solver.WarmStart)
                run.Repeats(Run.Of(drawn.Function, drawn.Start, drawn.Options, drawn.Lower, drawn.Upper));
        });
    }
}
