using System.Collections.Concurrent;
using GradientSampling;

namespace PortfolioService;

/// <summary>Solves requests from any number of threads, on solvers that it keeps for the next request of the same shape.</summary>
internal sealed class Rebalancer
{
    private readonly ConcurrentDictionary<(int Assets, bool LimitsRisk), ConcurrentBag<Solver>> _idleSolvers = new();

    /// <summary>Has the runtime compile and optimize the solver now, and not against the first requests' deadlines.</summary>
    public void Prepare()
    {
        const int Assets = 10;
        double[][] scenarios = [.. Enumerable.Range(1, 100).Select(i => Enumerable.Range(1, Assets).Select(j => 0.01 + (0.1 * Math.Sin(i * i * j))).ToArray())];
        RebalanceRequest typical = new(new double[Assets], scenarios, MaxTailLoss: 0.02);

        Solver solver = new(Assets);
        new Portfolio(typical).Constrain(solver);
        solver.Prepare(() => Solve(solver, typical, TimeSpan.FromSeconds(1), CancellationToken.None));
        PoolFor(typical).Add(solver);
    }

    public RebalanceResponse Rebalance(RebalanceRequest request, TimeSpan timeLeft, CancellationToken cancellationToken)
    {
        ConcurrentBag<Solver> pool = PoolFor(request);
        Solver solver = pool.TryTake(out Solver? idle) ? idle : new(request.Holdings.Length);
        RebalanceResponse response = Solve(solver, request, timeLeft, cancellationToken);
        pool.Add(solver);
        return response;
    }

    private static RebalanceResponse Solve(Solver solver, RebalanceRequest request, TimeSpan timeLeft, CancellationToken cancellationToken)
    {
        Portfolio portfolio = new(request);
        double[] weights = [.. request.Holdings];
        portfolio.Constrain(solver);
        solver.Options = SolverOptions.Default with { TimeLimit = timeLeft > TimeSpan.Zero ? timeLeft : TimeSpan.Zero };
        SolveResult result = solver.Minimize(portfolio.Cost, weights, cancellationToken);

        // A solve that was cut short may have seen no point within the risk limit. Moving a share into cash scales the loss down to it.
        if (request.MaxTailLoss is double limit && solver.NonlinearViolations is [> 0 and double excess])
            weights = [.. weights.Select(weight => weight * (limit / (limit + excess)))];
        return new(weights, ValueOf(portfolio.Cost, weights), result.Status.ToString(), result.Evaluations, ValueOf(portfolio.TailLoss, weights));
    }

    private static double ValueOf(Formula formula, double[] weights) => new FormulaObjective(formula).Evaluate(weights, new double[weights.Length]);

    private ConcurrentBag<Solver> PoolFor(RebalanceRequest request) => _idleSolvers.GetOrAdd((request.Holdings.Length, request.MaxTailLoss is not null), _ => []);
}
