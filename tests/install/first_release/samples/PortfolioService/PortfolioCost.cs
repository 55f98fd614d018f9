using GradientSampling;

namespace PortfolioService;

/// <summary>
/// Risk aversion times the mean loss in the worst 5% of the scenarios (the conditional value at risk),
/// less the mean return, plus the cost of trading, plus a penalty for spending more than there is.
/// </summary>
internal sealed class PortfolioCost(RebalanceRequest request) : IObjective
{
    private readonly int _tailCount = (request.Scenarios.Length + 19) / 20;
    private readonly double[] _gains = new double[request.Scenarios.Length];
    private readonly double[][] _ranked = [.. request.Scenarios];

    // Steeper than the rest can be along any weight, so overspending never pays and the penalty is exact.
    private readonly double _penalty = 2 * (((1 + request.RiskAversion) * request.Scenarios.Max(returns => returns.Max(Math.Abs))) + request.TradingCost);

    public double Evaluate(ReadOnlySpan<double> weights, Span<double> gradient)
    {
        request.Scenarios.CopyTo(_ranked, 0);
        for (int s = 0; s < _gains.Length; s++)
        {
            _gains[s] = 0;
            for (int i = 0; i < weights.Length; i++)
                _gains[s] += _ranked[s][i] * weights[i];
        }

        Array.Sort(_gains, _ranked);
        double cost = 0;
        for (int s = 0; s < _gains.Length; s++)
        {
            double importance = (1.0 / _gains.Length) + (s < _tailCount ? request.RiskAversion / _tailCount : 0);
            cost -= importance * _gains[s];
            for (int i = 0; i < weights.Length; i++)
                gradient[i] -= importance * _ranked[s][i];
        }

        double overspend = -1;
        foreach (double weight in weights)
            overspend += weight;
        double penalty = overspend > 0 ? _penalty : 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double trade = weights[i] - request.Holdings[i];
            cost += request.TradingCost * Math.Abs(trade);
            gradient[i] += Math.CopySign(request.TradingCost, trade) + penalty;
        }

        return cost + (penalty * overspend);
    }
}
