using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Formulas;

public class KinkTests
{
    // Each is x[0] in disguise, with kinks at zero that cancel.
    private static readonly Dictionary<string, Formula> Identities = new()
    {
        ["Max"] = x => Var.Max(x[0], 0) - Var.Max(-x[0], 0),
        ["Min"] = x => Var.Min(0, x[0]) + Var.Max(0, x[0]),
        ["Abs"] = x => x[0] + Var.Abs(x[0]) - Var.Abs(-x[0]),
        ["Clamp"] = x => Var.Clamp(x[0], 0, 9) + Var.Clamp(x[0], -9, 0),
        ["Hypot"] = x => x[0] + Var.Hypot(x[0], x[1]) - Var.Norm2(-new VarVector(x)),
        ["Norm1"] = x => x[0] + Var.Norm1(-new VarVector(x)) - Var.Abs(x[0]) - Var.Abs(x[1]),
        ["Order"] = x => Var.Max(x) + Var.Min(new VarVector(x)) - x[1],
        ["Pinball"] = x => Var.Pinball(x[..1], 1) - Var.Hinge(1 + new VarVector(x[..1])),
        ["MeanOfLargest"] = x => Var.MeanOfLargest(x, 1) - Var.Max(x[1] - x[0], 0),
    };

    public static TheoryData<string> Names => [.. Identities.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void KinksThatCancelLeaveTheTrueGradient(string name) => AssertClose([1, 0], Gradient(Identities[name], 0, 0), 1e-15);

    [Fact]
    public void AFalseKinkIsNotCertified()
    {
        (_, SolveResult result) = Solver.Solve(Identities["Max"], [0], SolverOptions.Default with { Target = -1 });

        Assert.Equal(SolveStatus.TargetReached, result.Status);
    }

    /// <summary>All pieces are linear and tie at zero. If those chosen are active together, they give the gradient on a whole cone.</summary>
    [Fact]
    public void TiesGiveTheGradientOfANearbySmoothPoint() => Seeds.ForAll(200, random =>
    {
        int seed = random.Next();
        Formula formula = x => RandomTies(new(seed), x);

        double[] gradient = Gradient(formula, 0, 0);

        IEnumerable<double[]> nearby = Enumerable.Range(0, 20_000).Select(i => Gradient(formula, Math.Cos(0.1 + i), Math.Sin(0.1 + i)));
        Assert.Contains(nearby, other => double.Hypot(other[0] - gradient[0], other[1] - gradient[1]) < 1e-9);
    });

    [Fact]
    public void AZeroNormHasAFiniteGradient()
    {
        Assert.Equal(1, Gradient(x => Var.Norm2(x), 0, 0, 0).Sum(slope => slope * slope), 1e-15);
        Assert.Equal([0, 0], Gradient(x => Var.Sqrt((x[0] * x[0]) + (x[1] * x[1])), 0, 0));
        Assert.Equal([0, 0], Gradient(x => Var.Sqrt(Var.Dot(x, x)), 0, 0));
        Assert.Equal([0, 0], Gradient(x => Var.Norm2(0 * new VarVector(x)) + Var.Hypot(0 * x[0], 0), 1, 2));
    }

    [Fact]
    public void ABranchNotTakenAddsNothing() => Assert.Equal([1, 2], Gradient(
        x =>
        {
            Var root = Var.Sqrt(x[0] * x[1]) * x[1], pole = x[0] / (x[1] - 1);
            Var norm = Var.Norm2(new DataMatrix([[1, 2], [3, 4]]) * (root * new VarVector([root, pole])));
            return x[0] > 0 ? norm : Var.Max(pole, x[0] + (2 * x[1]));
        },
        -1, 1));

    private static Var RandomTies(Random random, ReadOnlySpan<Var> x)
    {
        List<Var> numbers = [.. x];
        Var Any() => (random.Next(-2, 3) * numbers[random.Next(numbers.Count)]) + numbers[random.Next(numbers.Count)];
        VarVector Several() => new([Any(), Any(), 0, Any()]);
        for (int step = 0; step < 8; step++)
        {
            numbers.Add(random.Next(8) switch
            {
                0 => Var.Abs(Any()),
                1 => Var.Max(Any(), Any()),
                2 => Var.Min(Any(), 0),
                3 => Var.Norm1(Several() - Any()),
                4 => Var.NormMax(Several()),
                5 => Var.MeanOfLargest(Several(), 2),
                6 => Var.Pinball(Several(), 0.25),
                _ => Var.Max(new DataMatrix([[1, -1, 0, 2], [0, 1, 1, -1]]) * Several()),
            });
        }

        return Var.Sum(numbers.ToArray());
    }
}
