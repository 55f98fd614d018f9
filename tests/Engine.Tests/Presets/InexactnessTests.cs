namespace GradientSampling.Tests;

public class InexactnessTests
{
    [Theory]
    [InlineData(10)]
    [InlineData(0.3)]
    [InlineData(0.01)]
    public void SolutionsMeetThePapersConditionsAndSomeStopEarly(double sigma)
    {
        const int N = 30;
        PaperOptions options = new();
        int early = 0;
        Seeds.ForAll(30, random =>
        {
            Rig rig = new(N);
            Metric w = rig.Learned(random);
            double offset = random.Between(0, 0.3), radius = random.PowerOfTen(-3, 0);
            double[][] columns = [.. random.Rows(random.Next(10, 50), N).Select(column => Tabulate(N, i => column[i] + offset))];
            Subproblem exact = rig.Subproblem(w, columns), inexact = rig.Subproblem(w, columns);
            exact.Solve(startColumn: 0);
            long exactIterations = rig.Budget.QpIterations;

            inexact.Begin(0);
            bool stoppedEarly = new InexactTest(options).Solve(inexact, iterateColumn: 0, sigma, radius);

            double[] weights = inexact.Weights.ToArray(), combination = Plain.Combine(columns, weights), image = Rig.Apply(w, combination);
            double squaredNorm = Plain.Dot(combination, image);
            bool isShort = Math.Max(Plain.Dot(combination, combination), Plain.Dot(image, image)) <= radius * radius;
            bool descends = Plain.Dot(columns[0], image) >= options.MinDescentShare * squaredNorm;

            // The paper's lemmas: either test of the gap puts the W-norm within 1 + sigma of the least.
            bool isNearLeast = squaredNorm <= (1 + sigma) * (1 + sigma) * exact.SquaredNorm;
            SubproblemTests.AssertConvex(weights);
            Assert.True(isShort || (descends && isNearLeast));
            Assert.Equal(rig.Budget.QpIterations < 2 * exactIterations, stoppedEarly);
            early += stoppedEarly ? 1 : 0;
        });

        Assert.InRange(early, 3, 30);
    }

    [Theory]
    [InlineData(false, 39)]
    [InlineData(true, 10)]
    public void TheLaxTestStopsAtTheFirstCheckThatFindsDescent(bool isLax, int pivots)
    {
        // Each pivot brings in one more axis. The first check is at a quarter of them, and no gap closes before the last.
        Rig rig = new(40);
        Subproblem subproblem = rig.Subproblem(rig.Identity(), Plain.Matrix(40, (i, j) => i == j ? 1 : 0));

        subproblem.Begin(0);
        bool stoppedEarly = new InexactTest(new() { StopsAtDescent = isLax }).Solve(subproblem, iterateColumn: 0, inexactness: 10, radius: 1e-3);

        Assert.Equal((isLax, 1 + pivots), (stoppedEarly, rig.Budget.QpIterations));
    }
}
