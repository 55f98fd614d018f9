using GradientSampling;

namespace PortfolioService;

/// <summary>A request as a problem: what its weights cost, and the limits that they must keep.</summary>
internal sealed class Portfolio(RebalanceRequest request)
{
    private readonly DataMatrix _returns = new(request.Scenarios);
    private readonly int _tailCount = (request.Scenarios.Length + 19) / 20;

    /// <summary>Risk aversion times the tail loss, less the mean return, plus the cost of trading.</summary>
    public Var Cost(ReadOnlySpan<Var> x)
    {
        VarVector weights = x, gains = _returns * weights;
        return (request.RiskAversion * Var.MeanOfLargest(-gains, _tailCount)) - Var.Mean(gains) + (request.TradingCost * Var.Norm1(weights - request.Holdings));
    }

    /// <summary>The mean loss in the worst 5% of the scenarios: the conditional value at risk.</summary>
    public Var TailLoss(ReadOnlySpan<Var> weights) => Var.MeanOfLargest(-(_returns * weights), _tailCount);

    public void Constrain(Solver solver)
    {
        int assets = request.Holdings.Length;
        solver.SetBounds(new double[assets], [.. Enumerable.Repeat(request.MaxWeight, assets)]);
        solver.SetLinearConstraints([.. Enumerable.Repeat(1.0, assets)], [double.NegativeInfinity], [1]);
        if (request.MaxTailLoss is double limit)
            solver.SetNonlinearConstraints((weights, rows) => rows[0] = TailLoss(weights), [double.NegativeInfinity], [limit]);
        else
            solver.ClearNonlinearConstraints();
    }
}
