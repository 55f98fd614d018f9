namespace GradientSampling.Tests;

/// <summary>Units, constants and tolerances at the limits of double precision.</summary>
public class ScaleTests
{
    [Theory]
    [InlineData(1e12, 1, 1)]
    [InlineData(1e-12, 1, 1)]
    [InlineData(1, 1e9, 1e9)]
    [InlineData(1, 1e-9, 1e-9)]
    [InlineData(1e100, 1, 1)]
    [InlineData(1e-100, 1, 1)]
    [InlineData(1e-12, 1e9, 1e9)]
    [InlineData(1e12, 1e-9, 1e-9)]
    [InlineData(1, 1e4, 1e-4)]
    [InlineData(1, 1, 1e9)]
    [InlineData(1, 1e-9, 1)]
    public void UnitsDoNotMatter(double factor, double xUnit, double yUnit)
    {
        foreach ((ObjectiveFunction function, double[] start, double[] minimizer) in new (ObjectiveFunction, double[], double[])[] { (Bowl, [0, 0], [3, -1]), (Valley, [-1, 3], [2, 4]) })
        {
            Run run = Run.Of(Rescaled(function, factor, [xUnit, yUnit]), [start[0] * xUnit, start[1] * yUnit]).EndsByItself();
            (run with { X = [run.X[0] / xUnit, run.X[1] / yUnit] }).IsAt(minimizer, 1e-4 * minimizer.Min(Math.Abs));
        }
    }

    [Theory]
    [InlineData(1e12, 1e-3)]
    [InlineData(-1e12, 1e-3)]
    [InlineData(1e15, 1)]
    public void AHugeConstantDoesNotStopItAtTheStart(double constant, double gap) =>
        Run.Of(Rescaled(Bowl, constant: constant), [0, 0]).EndsByItself().Reaches(constant, gap);

    [Fact]
    public void EndsAtTheRoundingLimitWithoutReachingAnImpossibleTarget()
    {
        ObjectiveFunction function = Scalar(x => Math.Abs((x * x) - 2), x => 2 * x * Sign((x * x) - 2));

        Run run = Run.Of(function, [1], new() { Target = 0, Tolerance = 1e-30 }).EndsByItself().Reaches(Math.ScaleB(1, -51), 0);

        Assert.InRange(Math.Abs(run.X[0]), 1.414213562373095, 1.4142135623730951);
    }

    [Fact]
    public void EndsByItselfAtZeroTolerance()
    {
        SolverOptions exacting = new() { Tolerance = 0 };
        Run.Of(Bowl, [0, 0], exacting).EndsByItself().IsAt([3, -1], 1e-14);
        Run.Of(Valley, [-1, 3], exacting).EndsByItself().Reaches(0, 1e-13);
        Run.Of(MaxAbs, [1, 2, 3], exacting).EndsByItself().Reaches(0, 1e-14);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(-300)]
    [InlineData(700)]
    public void ASteepStartDoesNotLoosenTheTest(double start) =>
        Run.Of(Scalar(x => Math.Cosh(x) + Math.Abs(x), x => Math.Sinh(x) + Sign(x)), [start]).Certifies().IsAt([0]).Reaches(1);

    [Fact]
    public void AFarStartDoesNotLoosenTheTest() => Run.Of(Bowl, [1e15, -1e12]).Certifies().IsAt([3, -1]);

    [Fact]
    public void FitsRawNearlyCollinearColumns()
    {
        Run run = Run.Of(Fit.RawYears.SumOfMagnitudes, [0, 0, 0]).EndsByItself().Reaches(50, 5e-4);
        (run with { X = [run.X[0] / 4e6, run.X[1] / -4000, run.X[2]] }).IsAt([1, 1, 1], 1e-4);
    }

    // Each fit is exact but for one outlier in the middle, which the least absolute sum ignores.
    [Theory]
    [InlineData(1900, 1, 41)]
    [InlineData(2010, 0.25, 61)]
    [InlineData(10_000, 10, 25)]
    [InlineData(1e-3, 1e-6, 31)]
    public void FitsOtherRawParabolas(double first, double spacing, int count)
    {
        double[] times = Tabulate(count, k => first + (k * spacing));
        Fit fit = new([.. times.Select(t => new[] { 1, t, t * t })], Tabulate(count, k => ((k - 10) * (k - 10)) + (k == count / 2 ? 50 : 0)));
        Run.Of(fit.SumOfMagnitudes, [0, 0, 0]).EndsByItself().Reaches(50, 5e-4);
    }
}
