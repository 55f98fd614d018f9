namespace GradientSampling.Tests;

public class AggregationTests
{
    [Fact]
    public void ExpandedWeightsAreFeasibleForTheFullProblemAndGiveTheSameCombination() => Seeds.ForAll(20, random =>
    {
        const int N = 12, Rounds = 8, PerRound = 3;
        Rig rig = new(N);
        Metric w = rig.Learned(random);
        double[][] gradients = random.Rows(1 + (Rounds * PerRound), N);
        SampleSet samples = rig.Samples(w, gradients.Length);
        Aggregation aggregation = rig.Aggregation(w, samples, PerRound);
        samples.Add(new double[N], gradients[0], 0);
        aggregation.GatherGradientAlone(0);
        double previous = double.PositiveInfinity;
        for (int round = 0; round < Rounds; round++)
        {
            aggregation.Subproblem.Solve(startColumn: 0);
            aggregation.Expand(0);

            double[] weights = aggregation.Weights.ToArray(), combination = aggregation.Subproblem.Combination.ToArray();
            SubproblemTests.AssertConvex(weights);
            Plain.AssertClose(combination, Plain.Combine(gradients[..samples.Count], weights), 1e-12);
            Assert.InRange(aggregation.Subproblem.SquaredNorm, 0, previous + 1e-9);
            previous = aggregation.Subproblem.SquaredNorm;

            for (int k = 0; k < PerRound; k++)
                samples.Add(new double[N], gradients[samples.Count], 0);
            aggregation.Gather(0, combination);
            Assert.Equal(2 + PerRound, aggregation.Subproblem.Weights.Length);
        }
    });
}
