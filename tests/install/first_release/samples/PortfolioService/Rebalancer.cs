using System.Collections.Concurrent;
using GradientSampling;

namespace PortfolioService;

/// <summary>Solves requests from any number of threads, on solvers that it keeps for the next request of the same size.</summary>
internal sealed class Rebalancer
{
    private readonly ConcurrentDictionary<int, ConcurrentBag<Solver>> _idleSolvers = new();

    public RebalanceResponse Rebalance(RebalanceRequest request, TimeSpan timeLeft, CancellationToken cancellationToken)
    {
        int assets = request.Holdings.Length;
        double[] weights = [.. request.Holdings];
        PortfolioCost cost = new(request);

        ConcurrentBag<Solver> pool = _idleSolvers.GetOrAdd(assets, _ => []);
        Solver solver = pool.TryTake(out Solver? idle) ? idle : new(assets);
        solver.Options = SolverOptions.Default with { TimeLimit = timeLeft > TimeSpan.Zero ? timeLeft : TimeSpan.Zero };
        solver.SetBounds(new double[assets], [.. Enumerable.Repeat(request.MaxWeight, assets)]);
        SolveResult result = solver.Minimize(cost, weights, cancellationToken);
        pool.Add(solver);

        // A solve that was cut short may overspend. Scaling back stays within the bounds and lowers the cost.
        double spent = Math.Max(1, weights.Sum());
        weights = [.. weights.Select(weight => weight / spent)];
        return new(weights, cost.Evaluate(weights, new double[assets]), result.Status.ToString(), result.Evaluations);
    }
}
