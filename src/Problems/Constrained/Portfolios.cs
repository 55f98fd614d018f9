using System.Numerics.Tensors;
using static GradientSampling.Problems.Limit;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>
/// Long-only portfolios whose risk is the mean loss over the worst scenarios (CVaR). The holdings and the scenarios' multipliers are
/// chosen first, and the forecast returns then make them optimal: for the least risk at a return, and for the most return at a risk.
/// </summary>
internal static class Portfolios
{
    private const int Assets = 30, Held = 12, Scenarios = 200, Tail = 20;

    // The budget and one more row leave Held - 2 free directions, which this many scenarios pin down by tying at the tail's edge.
    private const int Tied = Held - 1, Beyond = Tail - Tied / 2;

    public static IEnumerable<ConstrainedProblem> All()
    {
        SplitMix random = new(36);
        double[] holdings = Shares(Tabulate(Assets, j => j < Held ? random.Uniform(1, 3) : 0), total: 1);
        double[][] scenarios = TiedScenarios(holdings, random);
        double[] weights = [.. Tabulate(Beyond, _ => 1), .. Shares(Tabulate(Tied, _ => random.Uniform(1, 2)), total: Tail - Beyond)];
        double[] slopes = Tabulate(Assets, j => weights.Select((weight, i) => weight * scenarios[i][j]).Sum() / Tail);
        double[] returns = Tabulate(Assets, j => (slopes[j] - (j < Held ? 0 : random.Uniform(0.1, 1))) / 4 + 0.2);

        DataMatrix losses = new(scenarios);
        double risk = TensorPrimitives.Dot(slopes, holdings), gain = TensorPrimitives.Dot(returns, holdings);
        double[] even = Tabulate(Assets, _ => 1.0 / Assets), ones = Tabulate(Assets, _ => 1);
        yield return new($"LeastCvar_{Assets}", x => Var.MeanOfLargest(losses * x, Tail), even, risk)
        {
            Lower = new double[Assets],
            Upper = ones,
            Linear = new((ones, Exactly(1)), (returns, AtLeast(gain))),
            Minimizer = holdings,
        };
        yield return new($"CvarLimit_{Assets}", ConstrainedProblem.LinearCost([.. returns.Select(entry => -entry)]), even, -gain)
        {
            Lower = new double[Assets],
            Upper = ones,
            Linear = new((ones, Exactly(1))),
            Nonlinear = new((x, c) => c[0] = Var.MeanOfLargest(losses * x, Tail), AtMost(risk)),
            Minimizer = holdings,
        };
    }

    /// <summary>Losses in percent, the portfolio's worst first.</summary>
    private static double[][] TiedScenarios(double[] holdings, SplitMix random)
    {
        double[][] scenarios = [.. Designs.Correlated(Scenarios, Assets, 0.6, random).OrderByDescending(row => TensorPrimitives.Dot(row, holdings))];
        double edge = TensorPrimitives.Dot(scenarios[Tail], holdings);
        foreach (double[] row in scenarios.Skip(Beyond).Take(Tied))
            TensorPrimitives.Add(row, edge - TensorPrimitives.Dot(row, holdings), row);
        return scenarios;
    }

    private static double[] Shares(double[] sizes, double total) => [.. sizes.Select(size => total * size / sizes.Sum())];
}
