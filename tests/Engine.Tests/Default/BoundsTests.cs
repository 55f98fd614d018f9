namespace GradientSampling.Tests;

/// <summary>In every run here a call outside the box fails the test, and the certificate is re-checked with the bounds.</summary>
public class BoundsTests
{
    private const double Free = double.PositiveInfinity;

    // The bowl is separable, so its least point in a box is its free one moved onto the box.
    [Theory]
    [InlineData(-10, 10, -10, 10)]
    [InlineData(-1, 1, -0.5, 0.5)]
    [InlineData(-Free, 2, -Free, Free)]
    [InlineData(4, Free, -Free, -2)]
    [InlineData(1, 1, -5, 5)]
    [InlineData(1, 1, 2, 2)]
    [InlineData(3, 9, -7, -1)]
    [InlineData(0, 3, -1, 0)]
    [InlineData(0, 1e-12, 1e6, 1e7)]
    [InlineData(2.9999999, 3.0000001, -Free, -0.9999999)]
    [InlineData(double.MinValue, double.MaxValue, 0, double.MaxValue)]
    public void FindsTheBowlsLeastPointInAnyBox(double left, double right, double bottom, double top)
    {
        double[] lower = [left, bottom], upper = [right, top], minimizer = [Math.Clamp(3, left, right), Math.Clamp(-1, bottom, top)];
        foreach (double[] start in new double[][] { [0, 0], [100, -100] })
        {
            Run.Of(Bowl, start, Methods.Named("Default"), lower, upper).Certifies().IsAt(minimizer);
            Run.Of(Bowl, start, Methods.Named("Limited"), lower, upper).Certifies().IsAt(minimizer);
            Run.WithoutGradient(Bowl, start, null, lower, upper).EndsByItself().IsAt(minimizer, 1e-4);
        }
    }

    [Fact]
    public void AStartOutsideIsMovedOntoTheBox() => Run.Of(Bowl, [-9, 9], new() { MaxIterations = 0 }, [0, 0], [1, 1]).IsAt([0, 1], 0).Takes(1);

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void CertifiesWhereAKinkMeetsABound(string method)
    {
        SolverOptions options = Methods.Named(method);
        Run.Of(Valley, [-1, 3], options, [-Free, -Free], [1.5, Free]).Certifies().IsAt([1.5, 2.25]);
        Run.Of(Valley, [0.5, 0], options, [0, -Free], [Free, 1]).Certifies().IsAt([1, 1]);
        Run.Of(MaxAbs, Filled(20, 1), options, Tabulate(20, i => i % 2 == 0 ? 0.5 : -1), Filled(20, 1)).Certifies().Reaches(0.5);
    }

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void LeavesACornerWhereOnlyAKinkLeadsDown(string method) =>
        Run.Of(new Fit([[-100, 100], [1, 1]], [0, 8]).SumOfMagnitudes, [0, 0], Methods.Named(method), [0, 0], [3, 10]).Certifies().IsAt([3, 3]);

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void ALinearFunctionEndsAtItsCorner(string method)
    {
        double[] costs = Tabulate(40, i => Math.Sin(i + 1) * Math.Pow(10, i % 4));
        Run.Of(new Fit([costs], [0]).LargestResidual, new double[40], Methods.Named(method), Filled(40, -2), Filled(40, 3))
            .Certifies().IsAt([.. costs.Select(cost => cost > 0 ? -2.0 : 3)]);
    }

    // Maximize 3x + 5y under 3x + 2y <= 18, x <= 4 and y <= 6. The constraint's multiplier is 1, so a penalty of 10 is exact.
    [Fact]
    public void SolvesALinearProgram() =>
        Run.Of(new Fit([[-3, -5], [27, 15]], [0, 180]).LargestResidual, [0, 0], null, [0, 0], [4, 6]).Certifies().IsAt([2, 6]).Reaches(-36, 1e-4);

    [Fact]
    public void BoundsGuardADomain()
    {
        ObjectiveFunction entropy = Scalar(x => x == 0 ? 0 : x * Math.Log(x), x => Math.Log(x) + 1);
        Run.Of(entropy, [0], null, [0], [1]).Certifies().IsAt([1 / Math.E]);
        Run.Of(Scalar(Math.Sqrt, x => 0.5 / Math.Sqrt(x)), [2], null, [0], [Free]).Certifies().IsAt([0]);
    }

    [Fact]
    public void AnOpenSideCanStillBeUnbounded() =>
        Run.Of(new Fit([[1, -1]], [0]).LargestResidual, [0, 0], null, [0, 0], [1, Free]).Ends(SolveStatus.Unbounded);

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void SolvesBoundedFitsWithPlantedMinima(string method) => Assert.All(
        BoundedProblems.SmallBounded().Where(problem => method == "Default" || problem.Dimension <= 10), problem => AccuracyTests.AssertSolved(problem, Methods.Named(method)));

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void WithoutBoundsResultsKeepTheirBits(string method)
    {
        using Solver solver = new(2, Methods.Named(method));
        Run free = Run.Of(Valley, [-1, 3], solver.Options);
        foreach (Action release in new Action[] { solver.ClearBounds, () => solver.SetBounds([-Free, -Free], [Free, Free]) })
        {
            solver.SetBounds([0, 0], [1, 1]);
            Run.On(solver, new Recorder(Valley, [0, 0], [1, 1]), [-1, 3]).IsAt([1, 1]);
            release();
            Run.On(solver, Valley, [-1, 3]).Repeats(free);
        }
    }

    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void AWarmStartFollowsChangingBounds(string method)
    {
        using Solver solver = new(2, Methods.Named(method)) { WarmStart = true };
        double[] x = [0, 0];
        foreach (double right in new[] { 1, 1.5, 0.5, Free, 1.9 })
        {
            double[] lower = [0, 0], upper = [right, Free];
            double least = Math.Min(right, 2);
            solver.SetBounds(lower, upper);
            x = Run.On(solver, new Recorder(Valley, lower, upper), x).Certifies().IsAt([least, least * least], 1e-4).X;
        }
    }

    [Theory]
    [InlineData(new[] { 0.0, 2 }, new[] { 1.0, 1 }, "lower", "lower[1] is 2")]
    [InlineData(new[] { double.NaN, 0 }, new[] { 1.0, 1 }, "lower", "lower[0] is NaN")]
    [InlineData(new[] { 0.0, 0 }, new[] { 1, double.NaN }, "upper", "upper[1] is NaN")]
    [InlineData(new[] { 0, Free }, new[] { 1, Free }, "lower", "lower[1] is Infinity")]
    [InlineData(new[] { 0.0 }, new[] { 1.0, 1 }, "lower", "length 1")]
    [InlineData(new[] { 0.0, 0 }, new[] { 1.0, 1, 1 }, "upper", "length 3")]
    public void InvalidBoundsAreRefusedAndTheOldOnesStay(double[] lower, double[] upper, string name, string words)
    {
        using Solver solver = new(2);
        solver.SetBounds([5, 5], [6, 6]);

        Assert.Contains(words, Assert.Throws<ArgumentException>(name, () => solver.SetBounds(lower, upper)).Message);

        Run.On(solver, new Recorder(Bowl, [5, 5], [6, 6]), [0, 0]).Certifies().IsAt([5, 5]);
    }
}
