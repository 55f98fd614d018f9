namespace GradientSampling.Tests;

/// <summary>Kinks, ties and plateaus that make optimizers stop too soon, or never.</summary>
public class LandscapeTests
{
    [Theory]
    [InlineData(100, 1)]
    [InlineData(1e4, 1)]
    [InlineData(1e6, -30)]
    [InlineData(3, 0)]
    public void LeavesAStartOnAKinkWhereEveryGradientStepGoesUp(double steepness, double start)
    {
        Fit trough = new([[-steepness, steepness], [1, 1]], [0, 8]);
        Run.Of(trough.SumOfMagnitudes, [start, start]).Certifies().IsAt([4, 4]).Reaches(0, 1e-5 * steepness);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e4)]
    public void FollowsASteepCurvedKink(double steepness)
    {
        double Canyon(ReadOnlySpan<double> x, Span<double> g)
        {
            double excess = (x[0] * x[0]) + (x[1] * x[1]) - 1, slope = 2 * steepness * Sign(excess);
            (g[0], g[1]) = (1 + (slope * x[0]), slope * x[1]);
            return x[0] + (steepness * Math.Abs(excess));
        }

        Run.Of(Canyon, [1, 2]).EndsByItself().Reaches(-1, 1e-3).Takes(20_000);
    }

    [Fact]
    public void StaysOnAPlateau()
    {
        ObjectiveFunction capped = Scalar(x => Math.Min(7, (x - 10) * (x - 10)), x => (x - 10) * (x - 10) < 7 ? 2 * (x - 10) : 0);
        Run.Of(capped, [0]).Certifies().IsAt([0], 0).Reaches(7, 0);
        Run.Of((_, _) => -3, [1, 2, 3]).Certifies().IsAt([1, 2, 3], 0);
        Run.Of(Scalar(x => Math.Max(0, x), x => x > 0 ? 1 : 0), [5]).Certifies().Reaches(0, 0);
    }

    [Fact]
    public void AWrongGradientEndsInNoProgressAndPointsToTheChecker()
    {
        Run run = Run.Of(Scalar(x => (x * x) + 1, _ => -1), [5]).Ends(SolveStatus.NoProgress).Takes(5000);

        Assert.InRange(run.Value, 1, 26);
        Assert.Contains($"{nameof(GradientChecker)}.{nameof(GradientChecker.Check)}", run.Result.ToString());
        Run.Of((x, g) => -Valley(x, g) + 100 + (20 * x[0] * x[0]) + (20 * x[1] * x[1]), [-1, 3]).Ends(SolveStatus.NoProgress).Takes(20_000);
        Run.Of(Scalar(_ => 1, _ => 1), [0]).Ends(SolveStatus.NoProgress).Takes(5000);
    }

    // The slope falls below any tolerance, but over the size of x it always adds up to 1.
    [Fact]
    public void AnEndlessGentleSlopeIsNotStationary() =>
        Run.Of(Scalar(x => -Math.Log(x), x => -1 / x), [1]).Ends(SolveStatus.Unbounded, SolveStatus.NoProgress);

    [Fact]
    public void StaysAtAnOptimalStart()
    {
        Run.Of(Bowl, [3, -1]).Certifies().IsAt([3, -1], 0).Reaches(0, 0);
        Run.Of(Scalar(x => x * x, x => 2 * x), [0]).Certifies().IsAt([0], 0).Reaches(0, 0);
        Run.Of(Valley, [2, 4]).Certifies().IsAt([2, 4], 0);
        Run.Of(MaxAbs, new double[30]).Certifies().IsAt(new double[30], 0);
        Run.Of(WeightedAbs, Filled(30, 1)).Certifies().IsAt(Filled(30, 1), 0);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1e9)]
    [InlineData(1e30)]
    public void CrossesALongStretchWithoutCurvature(double kink)
    {
        Fit lines = new([[-1], [2]], [0, 3 * kink]);
        Run.Of(lines.LargestResidual, [0]).Certifies().IsAt([kink], 1e-8 * kink).Reaches(-kink, 1e-8 * kink);
    }

    [Fact]
    public void WeighsThreeDistinctGradientsEqually()
    {
        ObjectiveFunction function = new Fit([[1, 0], [0, 1], [-1, -1]], [0, 0, 0]).LargestResidual;
        using Solver solver = new(2);

        Run.On(solver, function, [2, 1]).Certifies().IsAt([0, 0]).Reaches(0);

        Certificate certificate = solver.Certificate;
        double[] shares = [.. Enumerable.Range(0, certificate.Count)
            .GroupBy(k => string.Join(' ', function.GradientAt(certificate.Point(k))), (_, group) => group.Sum(k => certificate.Weights[k]))];
        Plain.AssertClose(Filled(3, 1.0 / 3), shares, 1e-6);
    }

    [Fact]
    public void SurvivesRepeatedRowsAndUnusedVariables()
    {
        Fit fit = new([[1, 1, 0], [1, 1, 0], [2, 2, 0], [1, 1, 0]], [1, 1, 2, 5]);
        Run.Of(fit.SumOfMagnitudes, [0, 0, 7]).Certifies().Reaches(4);
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(7, -1e6)]
    [InlineData(40, 1e-6)]
    public void LeavesAStartWithManyTies(int n, double entry) => Run.Of(MaxAbs, Filled(n, entry)).Certifies().Reaches(0, 1e-5 * Math.Min(1, Math.Abs(entry)));
}
