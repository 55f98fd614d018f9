using GradientSampling;

namespace PortfolioService;

/// <summary>
/// Risk aversion times the mean loss in the worst 5% of the scenarios (the conditional value at risk),
/// less the mean return, plus the cost of trading, plus a penalty for spending more than there is.
/// </summary>
internal sealed class PortfolioCost(RebalanceRequest request)
{
    private readonly DataMatrix _returns = new(request.Scenarios);
    private readonly int _tailCount = (request.Scenarios.Length + 19) / 20;

    // Steeper than the rest can be along any weight, so overspending never pays and the penalty is exact.
    private readonly double _penalty = 2 * (((1 + request.RiskAversion) * request.Scenarios.Max(returns => returns.Max(Math.Abs))) + request.TradingCost);

    public Var Of(ReadOnlySpan<Var> x)
    {
        VarVector weights = x, gains = _returns * weights;
        return (request.RiskAversion * Var.MeanOfLargest(-gains, _tailCount))
            - Var.Mean(gains)
            + (request.TradingCost * Var.Norm1(weights - request.Holdings))
            + (_penalty * Var.Max(0, Var.Sum(weights) - 1));
    }
}
