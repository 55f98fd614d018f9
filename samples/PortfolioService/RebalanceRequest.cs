using System.Text.Json.Serialization;

namespace PortfolioService;

/// <summary>Weights are shares of the portfolio's value, and what they leave over is cash.</summary>
/// <param name="Holdings">The present weight of each asset.</param>
/// <param name="Scenarios">Equally likely outcomes, each with one return an asset: 0.01 is a gain of 1%.</param>
/// <param name="MaxWeight">The most that one asset may hold.</param>
/// <param name="RiskAversion">The mean return that is worth one unit of tail loss.</param>
/// <param name="TradingCost">The cost of buying or selling, as a share of the amount.</param>
/// <param name="DeadlineMs">Counted from the request's arrival.</param>
/// <param name="MaxTailLoss">The most that the mean loss in the worst 5% of the scenarios may be, or null for no limit.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RebalanceRequest(
    double[] Holdings, double[][] Scenarios,
    double MaxWeight = 1, double RiskAversion = 0.1, double TradingCost = 0.001, double DeadlineMs = 100, double? MaxTailLoss = null)
{
    public string? FindFault() => this switch
    {
        { Holdings: not { Length: >= 1 and <= 100 } } => "holdings must list 1 to 100 assets.",
        { Scenarios: not { Length: >= 1 and <= 2000 } } => "scenarios must list 1 to 2000 outcomes.",
        { MaxWeight: not (>= 0 and <= 1) } => "maxWeight must be from 0 to 1.",
        { RiskAversion: not (>= 0 and <= 100) } => "riskAversion must be from 0 to 100.",
        { TradingCost: not (>= 0 and <= 1) } => "tradingCost must be from 0 to 1.",
        { MaxTailLoss: not (null or (>= 0 and <= 1)) } => "maxTailLoss must be from 0 to 1, or left out.",
        { DeadlineMs: not (>= 0 and <= 30_000) } => "deadlineMs must be from 0 to 30000.",
        _ when !Holdings.All(weight => weight >= 0) || Holdings.Sum() > 1 + 1e-9 => "holdings must be at least 0 and sum to at most 1.",
        _ when Array.FindIndex(Scenarios, IsMalformed) is >= 0 and int index =>
            $"scenarios[{index}] must have {Holdings.Length} returns, each from -1 to 10.",
        _ => null,
    };

    private bool IsMalformed(double[]? returns) => returns?.Length != Holdings.Length || !returns.All(gain => gain is >= -1 and <= 10);
}

/// <param name="Weights">Within the limits under every status.</param>
/// <param name="Cost">Risk aversion times the tail loss, less the mean return, plus the cost of the trades.</param>
/// <param name="Status">Why the solver stopped.</param>
/// <param name="Evaluations">What the solve took.</param>
/// <param name="TailLoss">The mean loss of these weights in the worst 5% of the scenarios.</param>
internal sealed record RebalanceResponse(double[] Weights, double Cost, string Status, long Evaluations, double TailLoss);
