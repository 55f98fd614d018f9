namespace GradientSampling.Tests;

/// <summary>Random linear programs in the shape of fits, a third of them with bounds.</summary>
[Trait("Category", "Slow")]
public class PlantedFitTests
{
    [Theory]
    [MemberData(nameof(Methods.Tuned), MemberType = typeof(Methods))]
    public void SolvesDegenerateFits(string method) => Seeds.ForAll(100, random =>
        AssertSolved(Draw(random, n => Tabulate(n, _ => random.Chance(0.5) ? 0 : random.Next(-1, 2))), Methods.Named(method)));

    [Fact]
    public void SolvesNearlyCollinearFits() => Seeds.ForAll(100, random =>
    {
        double likeness = random.PowerOfTen(1, 4);
        AssertSolved(Draw(random, n =>
        {
            double common = likeness * random.Between(0.7, 1.3);
            return Tabulate(n, j => j == 0 ? 1 : common + random.Between(-1, 1));
        }));
    });

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    public void ColumnScalesDoNotMatter(int orders) => Seeds.ForAll(100, random =>
    {
        PlantedCase fit = Draw(random, random.Vector);
        AssertSolved(fit.InUnits(Tabulate(fit.Start.Length, _ => random.PowerOfTen(-orders, orders))));
    });

    [Fact]
    public void UnitsOfPointAndValueDoNotMatter() => Seeds.ForAll(100, random =>
    {
        PlantedCase fit = Draw(random, random.Vector);
        AssertSolved(fit.InUnits(Filled(fit.Start.Length, random.PowerOfTen(-9, 9)), random.PowerOfTen(-12, 12)));
    });

    [Fact]
    public void AConstantDoesNotMatter() => Seeds.ForAll(100, random =>
    {
        PlantedCase fit = Draw(random, random.Vector);
        double constant = random.PowerOfTen(3, 9);
        (fit with { Function = Rescaled(fit.Function, constant: constant) }).Solve().EndsByItself().Reaches(fit.Minimum + constant, 1e-4 * fit.Minimum);
    });

    [Fact]
    public void ARisingFunctionOfTheValueDoesNotMatter() => Seeds.ForAll(100, random =>
    {
        PlantedCase fit = Draw(random, random.Vector);
        int power = random.Chance(0.5) ? 4 : -1;
        ObjectiveFunction warped = Composed(f => Math.Pow(f, power) / power, f => Math.Pow(f, power - 1), fit.Function);
        double[] x = (fit with { Function = warped }).Solve().EndsByItself().X;
        Assert.Equal(fit.Minimum, fit.Function.ValueAt(x), 1e-4 * fit.Minimum);
    });

    private static PlantedCase Draw(Random random, Func<int, double[]> row)
    {
        int n = random.Next(2, 11);
        double[][] rows = [.. Enumerable.Range(0, (3 * n) + 5).Select(_ => row(n))];
        bool isBounded = random.Chance(1.0 / 3);
        return random.Chance(0.5) ? PlantedCase.Regression(random, rows, isBounded) : PlantedCase.Minimax(random, rows, isBounded);
    }

    private static void AssertSolved(PlantedCase fit, SolverOptions? options = null) =>
        fit.Solve(options).EndsByItself().Reaches(fit.Minimum, 2e-5 * fit.Minimum).Takes(10_000);
}
