namespace GradientSampling.Tests;

public class MisuseTests
{
    private static readonly ObjectiveFunction NeverCalled = (_, _) => throw new InvalidOperationException("Misuse must throw before any evaluation.");

    [Fact]
    public void AnInvalidOptionIsNamedWithItsValue()
    {
        (SolverOptions Options, string Name, string Value)[] cases =
        [
            (new() { MaxIterations = -1 }, "MaxIterations", "-1"),
            (new() { Tolerance = double.NaN }, "Tolerance", "NaN"),
            (new() { Tolerance = -1 }, "Tolerance", "-1"),
            (new() { Tolerance = double.PositiveInfinity }, "Tolerance", "Infinity"),
            (new() { Target = double.NaN }, "Target", "NaN"),
            (new() { MaxEvaluations = 0 }, "MaxEvaluations", "0"),
            (new() { TimeLimit = TimeSpan.FromSeconds(-1) }, "TimeLimit", "-00:00:01"),
            (new() { History = 0 }, "History", "0"),
            (new() { Backend = (Backend)9 }, "Backend", "9"),
            (new() { TimeProvider = null! }, "TimeProvider", "null"),
        ];

        using Solver solver = new(2);
        foreach ((SolverOptions options, string name, string value) in cases)
        {
            AssertRefused(name, value, () => new Solver(2, options));
            AssertRefused(name, value, () => Solver.GetWorkspaceBytes(2, options));
            AssertRefused(name, value, () => solver.Options = options);
        }

        Assert.Equal(SolverOptions.Default, solver.Options);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-5)]
    public void ADimensionMustBePositive(int dimension) => AssertRefused("dimension", $"is {dimension}", () => new Solver(dimension));

    [Theory]
    [InlineData(int.MaxValue, null)]
    [InlineData(1_000_000, 1_000_000)]
    [InlineData(2, int.MaxValue)]
    public void AWorkspaceThatCannotFitIsRefusedWithItsSize(int dimension, int? history)
    {
        foreach (SolverOptions options in new[] { SolverOptions.Default with { History = history }, SolverOptions.PaperExact with { History = history } })
            AssertRefused("dimension", $"{Solver.GetWorkspaceBytes(dimension, options)} bytes", () => new Solver(dimension, options));
    }

    [Theory]
    [MemberData(nameof(Methods.All), MemberType = typeof(Methods))]
    public void ABadStartIsRefusedAndTheSolverStaysUsable(string method)
    {
        using Solver solver = new(2, Methods.Named(method));

        AssertRefused("x", "length 3", () => solver.Minimize(NeverCalled, new double[3]));
        AssertRefused("x", "length 0", () => solver.Minimize(NeverCalled, []));
        AssertRefused("x", "x[1] is NaN", () => solver.Minimize(NeverCalled, [0, double.NaN]));
        AssertRefused("x", "x[0] is -Infinity", () => solver.Minimize(NeverCalled, [double.NegativeInfinity, 0]));
        AssertRefused("objective", "null", () => solver.Minimize((ObjectiveFunction)null!, [0, 0]));
        AssertRefused("objective", "null", () => solver.Minimize((IObjective)null!, [0, 0]));

        Run.On(solver, Bowl, [0, 0]).Certifies();
    }

    [Fact]
    public void OptionsMayChangeUnlessTheyShapeTheWorkspace()
    {
        using Solver solver = new(2);

        AssertRefused("History", "constructed", () => solver.Options = new() { History = 5 });
        AssertRefused("Paper", "constructed", () => solver.Options = SolverOptions.PaperExact);
        solver.Options = new() { Tolerance = 1e-3, Seed = 4 };

        Run.On(solver, Valley, [-1, 3]).Repeats(Run.Of(Valley, [-1, 3], solver.Options));
    }

    [Fact]
    public void ACertificateHasNoPointBeyondItsCount()
    {
        using Solver solver = new(2);
        AssertRefused("index", "0", () => solver.Certificate.Point(0).Length);
        Run.On(solver, Bowl, [0, 0]).Certifies();
        AssertRefused("index", "-1", () => solver.Certificate.Point(-1).Length);
        AssertRefused("index", $"{solver.Certificate.Count}", () => solver.Certificate.Point(solver.Certificate.Count).Length);
    }

    internal static void AssertRefused(string name, string words, Func<object> misuse)
    {
        ArgumentException refusal = Assert.ThrowsAny<ArgumentException>(misuse);
        Assert.Equal(name, refusal.ParamName);
        Assert.Contains(words, refusal.Message);
    }
}
