namespace GradientSampling.Tests;

/// <summary>The subproblem with its linear term, its walls and its second group.</summary>
public class StepModelTests
{
    public static TheoryData<ModelParts> Kinds =>
        [ModelParts.None, ModelParts.Bounds, ModelParts.Rows, ModelParts.Bounds | ModelParts.Rows, ModelParts.Violation, ModelParts.All];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AgreesWithBruteForceOnSmallCases(ModelParts parts) => Seeds.ForAll(40, random =>
    {
        StepModel model = new(random, random.Next(1, parts is ModelParts.None or ModelParts.Violation ? 5 : 3), random.Next(1, 6), parts);

        model.Subproblem.Solve();

        model.AssertLeastOverAllSupports();
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void MeetsItsOptimalityConditions(ModelParts parts) => Seeds.ForAll(100, random =>
    {
        int n = random.Next(1, 25);
        StepModel model = new(random, n, random.Next(1, 4 * n), parts);

        model.Subproblem.Solve();

        model.AssertSolved();
    });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void StaysOptimalAsItsDataChange(ModelParts parts) => Seeds.ForAll(30, random => SolveWhileChanging(random, parts, share: 1));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void InexactSolutionsPromiseTheirShareAndPassNoWall(ModelParts parts) =>
        Seeds.ForAll(30, random => SolveWhileChanging(random, parts, share: random.Between(0.1, 0.95)));

    [Fact]
    public void InexactSolvesTakeFewerPivots()
    {
        long exact = 0, inexact = 0;
        Seeds.ForAll(30, random =>
        {
            int seed = random.Next();
            exact += Iterations(seed, share: 1);
            inexact += Iterations(seed, share: 0.5);
        });

        Assert.InRange(inexact, 1, exact - 1);

        static long Iterations(int seed, double share)
        {
            StepModel model = new(new(seed), 20, 60, ModelParts.None);
            model.Subproblem.Solve(share);
            return model.QpIterations;
        }
    }

    [Fact]
    public void AStepOfZeroIsNotRefinedUntilItUnderflows() => Seeds.ForAll(200, random =>
    {
        StepModel model = new(random, n: 1, planes: 2, ModelParts.Bounds);

        model.Subproblem.Solve();

        // Each of the four columns may come and go.
        Assert.InRange(model.QpIterations, 1, 8);
    });

    private static void SolveWhileChanging(Random random, ModelParts parts, double share)
    {
        int n = random.Next(1, 10);
        StepModel model = new(random, n, random.Next(1, 3 * n), parts);
        (double Chance, Action Apply)[] changes =
            [(0.8, model.AddPlane), (0.4, model.RemovePlane), (0.4, model.RemovePlane), (0.6, model.Stretch), (0.1, model.UpdateMetric), (0.4, model.MoveCentre)];
        for (int round = 0; round < 25; round++)
        {
            model.Subproblem.Solve(share);
            model.AssertSolved(share);
            foreach ((_, Action apply) in changes.Where(change => random.Chance(change.Chance)))
                apply();
        }
    }
}
