namespace GradientSampling.Tests;

public class GradientCheckerTests
{
    private static readonly double[] Mistakes = [-1, 2, 0.5, 0];

    public static TheoryData<string> ProblemNames => [.. ScalableProblems.Names];

    public static TheoryData<double, double, double> Disguises => new()
    {
        { 1, 1, 0 }, { 1e12, 1, 0 }, { 1e-12, 1, 0 }, { 1e150, 1, 0 }, { 1e-150, 1, 0 }, { 1, 1e9, 0 }, { 1, 1e-9, 0 }, { 1, 1, 1e12 }, { 1, 1e-6, -1e9 },
    };

    [Theory]
    [MemberData(nameof(ProblemNames))]
    public void JudgesEachProblemAtItsStart(string name)
    {
        Problem problem = ScalableProblems.Create(name, 10);
        AssertAgrees(GradientChecker.Check(problem, problem.Start()));
        foreach (double factor in Mistakes)
        {
            foreach (int index in new[] { 0, 4, 9 })
                AssertBlames(index, factor, GradientChecker.Check(Spoiled(problem.Evaluate, index, factor), problem.Start()));
        }
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(ProblemNames))]
    public void RaisesNoFalseAlarmOnLargerProblems(string name)
    {
        Problem large = ScalableProblems.Create(name, 200), raised = ScalableProblems.Create(name, 30);
        AssertAgrees(GradientChecker.Check(large, large.Start()));
        AssertAgrees(GradientChecker.Check((x, g) => raised.Evaluate(x, g) + 1e9, raised.Start()));
    }

    [Theory]
    [MemberData(nameof(Disguises))]
    public void SeesThroughScalesAndConstants(double factor, double unit, double constant)
    {
        foreach ((ObjectiveFunction function, double x, double y) in new (ObjectiveFunction, double, double)[] { (Bowl, 0, 0), (Bowl, 3, -1), (Valley, -1, 3), (Valley, 2, 4), (MaxAbs, 1, 1) })
        {
            ObjectiveFunction disguised = Rescaled(function, factor, [1, unit], constant);
            AssertAgrees(GradientChecker.Check(disguised, [x, y * unit]));
            foreach (double mistake in Mistakes)
                AssertBlames(1, mistake, GradientChecker.Check(Spoiled(disguised, 1, mistake), [x, y * unit]));
        }
    }

    [Fact]
    public void FindsATermWhoseGradientVanishesOnTheAxes()
    {
        GradientReport report = GradientChecker.Check((x, g) => Bowl(x, g) + (x[0] * x[1]), [0, 0]);

        Assert.Equal([0, 1], report.Mismatches.Select(mismatch => mismatch.Index).Order());
        Assert.All(report.Mismatches, mismatch => Assert.Equal(mismatch.GetPoint()[1 - mismatch.Index], mismatch.Estimated - mismatch.Given, 1e-6));
    }

    [Fact]
    public void FindsASmallMissingPenalty() =>
        Assert.Equal(1, Assert.Single(GradientChecker.Check((x, g) => Bowl(x, g) + (1e-3 * Math.Abs(x[1])), [0, 0]).Mismatches).Index);

    [Fact]
    public void FindsATermThatOnlyTheGradientHas() =>
        Assert.Equal(0, Assert.Single(GradientChecker.Check((x, g) => Bowl([x[0], 0], g), [0, 0]).Mismatches).Estimated);

    [Fact]
    public void FindsAMistakeOnANarrowPiece()
    {
        const double Width = 1e-3;
        ObjectiveFunction huber = Scalar(x => Math.Abs(x) < Width ? x * x / (2 * Width) : Math.Abs(x) - (Width / 2), x => Math.Abs(x) < Width ? 2 * x / Width : Sign(x));
        AssertBlames(0, 2, GradientChecker.Check(huber, [0]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    [InlineData(1e-13)]
    [InlineData(0.3)]
    [InlineData(17)]
    public void RaisesNoFalseAlarmOnAwkwardValues(double x)
    {
        AssertAgrees(GradientChecker.Check(Scalar(t => Math.Exp(t) - 1 - t, t => Math.Exp(t) - 1), [x]));
        AssertAgrees(GradientChecker.Check(Scalar(t => t * t * t * t, t => 4 * t * t * t), [x]));
        AssertAgrees(GradientChecker.Check(Scalar(t => Math.Abs(Math.Sin(1e7 * t)), t => 1e7 * Sign(Math.Sin(1e7 * t)) * Math.Cos(1e7 * t)), [x]));
        AssertAgrees(GradientChecker.Check(Scalar(t => t + Math.Floor(t), _ => 1), [x]));
        AssertAgrees(GradientChecker.Check((p, g) => (float)Valley(p, g), [x, 1]));
        AssertAgrees(GradientChecker.Check((p, g) => Bowl(p, g) + 1e12 - 1e12, [x, 1]));
        AssertAgrees(GradientChecker.Check((p, g) => Bowl(p, g) + (1e-7 * Math.Sin(1e15 * (p[0] + p[1]))), [x, 1]));
        AssertAgrees(GradientChecker.Check(Cone, [x, 0]));
    }

    [Fact]
    public void RaisesNoFalseAlarmOnRawColumns()
    {
        AssertAgrees(GradientChecker.Check(Fit.RawYears.SumOfMagnitudes, [0, 0, 0]));
        AssertAgrees(GradientChecker.Check(Fit.RawYears.SumOfMagnitudes, [4e6, -4000, 1]));
    }

    [Fact]
    public void RaisesNoFalseAlarmWhereATermAbsorbsTinySteps() =>
        AssertAgrees(GradientChecker.Check(ScalableProblems.Create("ChainedCrescent_2", 10), Tabulate(10, i => 1e-16 * Math.Sin(i))));

    [Fact]
    public void StaysWithinBounds()
    {
        double[] lower = [0, 2, double.NegativeInfinity, 1 - 1e-7], upper = [1, 2, -3, 1 + 1e-7];
        Recorder right = new(WeightedAbs, lower, upper), wrong = new(Spoiled(WeightedAbs, 3, -1), lower, upper);

        GradientReport report = GradientChecker.Check(right, [0, 0, 0, 1], lower, upper);

        AssertAgrees(report);
        Assert.Equal(right.Calls, report.Evaluations);
        AssertBlames(3, -1, GradientChecker.Check(wrong, [0, 0, 0, 1], lower, upper));
        AssertAgrees(GradientChecker.Check(new Recorder(Scalar(Math.Sqrt, x => 0.5 / Math.Sqrt(x)), [0], [double.PositiveInfinity]), [0], lower: [0]));
    }

    [Fact]
    public void NeverApprovesWhatItCouldNotCheck()
    {
        GradientReport[] reports =
        [
            GradientChecker.Check(Scalar(Math.Log, x => 1 / x), [-2]),
            GradientChecker.Check(Scalar(x => x, _ => double.NaN), [1]),
            GradientChecker.Check(Scalar(x => x == 1 ? 0 : double.NaN, _ => 1), [1]),
            GradientChecker.Check(Scalar(x => x + 1e300, _ => -1), [1]),
            GradientChecker.Check(Scalar(x => x + 1e300, _ => 0), [1]),
            GradientChecker.Check(Scalar(x => x, _ => -1), [1], [1], [1]),
        ];

        Assert.All(reports, report => Assert.Equal((GradientVerdict.Inconclusive, 0), (report.Verdict, Assert.Single(report.Unchecked))));
        Assert.All(reports, report => Assert.DoesNotContain("agrees", report.ToString()));
        Assert.Equal([1], GradientChecker.Check(Spoiled(Bowl, 1, double.NaN), [0, 0]).Unchecked);
        Assert.Equal([1], GradientChecker.Check(Spoiled((x, g) => Bowl([x[0], 0], g) + (x[1] > 1 ? Math.Sin(1e15 * x[1]) : 0), 1, 0), [0, 0]).Unchecked);
    }

    [Fact]
    public void ReportNamesTheWorstEntriesWithBothValues()
    {
        GradientReport report = GradientChecker.Check(Spoiled(Spoiled(WeightedAbs, 1, 2), 2, -1), [0, 0, 0, 0]);
        string[] lines = report.ToString().Split(Environment.NewLine);

        Assert.Equal(3, lines.Length);
        Assert.Contains("wrong in 2 of 4", lines[0]);
        Assert.Matches(@"gradient\[2\] is 3, but differences give -3,.*sign", lines[1]);
        Assert.Matches(@"gradient\[1\] is -4, but differences give -2,.*factor of 2", lines[2]);
    }

    [Fact]
    public void RefusesBadArguments()
    {
        Assert.Throws<ArgumentNullException>("objective", () => GradientChecker.Check((ObjectiveFunction)null!, [0]));
        Assert.Throws<ArgumentException>("x", () => GradientChecker.Check(Bowl, []));
        Assert.Throws<ArgumentException>("x", () => GradientChecker.Check(Bowl, [0, double.NaN]));
        Assert.Throws<ArgumentException>("lower", () => GradientChecker.Check(Bowl, [0, 0], [0], [1, 1]));
        Assert.Throws<ArgumentException>("lower", () => GradientChecker.Check(Bowl, [0, 0], [0, 2], [1, 1]));
    }

    private static ObjectiveFunction Spoiled(ObjectiveFunction function, int index, double factor) => (x, g) =>
    {
        double value = function(x, g);
        g[index] *= factor;
        return value;
    };

    private static void AssertAgrees(GradientReport report) => Assert.True(report.Verdict == GradientVerdict.Agrees, report.ToString());

    private static void AssertBlames(int index, double factor, GradientReport report)
    {
        Assert.True(report is { Verdict: GradientVerdict.Disagrees, Mismatches: [var only] } && only.Index == index, $"Entry {index} times {factor}: {report}");
        Assert.Equal(factor, report.Mismatches[0].Given / report.Mismatches[0].Estimated, 0.1);
    }
}
