using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using PortfolioService;

namespace GradientSampling.Samples.Tests;

public sealed class PortfolioServiceTests(RunningService service) : IClassFixture<RunningService>
{
    private static readonly JsonSerializerOptions WideIndents = new() { WriteIndented = true, IndentSize = 8, NewLine = "\r\n" };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void ListensOnLoopbackOnly() => Assert.Equal("127.0.0.1", Assert.Single(service.Addresses).Host);

    [Fact]
    public async Task ConcurrentRequestsEachGetTheirOwnOptimum()
    {
        RebalanceRequest[] requests = [.. Enumerable.Range(0, 24).Select(seed => RandomRequest(seed, assets: 1 + (seed % 3)))];

        RebalanceResponse[] responses = await Task.WhenAll(requests.Select(Rebalance));

        Assert.All(requests.Zip(responses), pair =>
        {
            AssertUsable(pair.First, pair.Second);
            Assert.Equal(LeastCost(pair.First, []), pair.Second.Cost, 1e-7);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(0.8)]
    [InlineData(2)]
    public async Task ARiskLimitIsMetAtTheLeastCost(double shareOfFreeLoss)
    {
        foreach (RebalanceRequest free in Enumerable.Range(0, 6).Select(seed => RandomRequest(seed, assets: 2) with { RiskAversion = 0.02 }))
        {
            RebalanceRequest limited = free with { MaxTailLoss = shareOfFreeLoss * (await Rebalance(free)).TailLoss };

            RebalanceResponse response = await Rebalance(limited);

            AssertUsable(limited, response);
            Assert.Equal("Stationary", response.Status);
            Assert.Equal(LeastCost(limited, []), response.Cost, 1e-6);
        }
    }

    [Fact]
    public async Task AnswersDoNotDependOnWhatAPooledSolverDidBefore()
    {
        RebalanceRequest[] requests = [.. Enumerable.Range(0, 4).Select(seed => RandomRequest(seed, assets: 20))];

        RebalanceResponse[] responses = await Task.WhenAll(Enumerable.Range(0, 16).Select(i => Rebalance(requests[i % 4])));

        Assert.All(responses, (response, i) =>
        {
            AssertUsable(requests[i % 4], response);
            Assert.Equal(responses[i % 4].Weights, response.Weights);
        });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.001)]
    [InlineData(0.0)]
    public async Task APassedDeadlineStillGivesUsableWeights(double? maxTailLoss)
    {
        RebalanceRequest request = RandomRequest(1, assets: 20) with { DeadlineMs = 0, MaxWeight = 0.03, MaxTailLoss = maxTailLoss };

        RebalanceResponse response = await Rebalance(request);

        Assert.Equal(("TimeLimit", 1), (response.Status, response.Evaluations));
        AssertUsable(request, response);
    }

    [Fact]
    public async Task TheLargestRequestIsAcceptedWithAllItsDigitsAndWideIndents()
    {
        RebalanceRequest request = RandomRequest(1, assets: 100, scenarios: 2000) with { DeadlineMs = 100 };

        using HttpResponseMessage response = await service.Client.PostAsJsonAsync("rebalance", request, WideIndents, Token);

        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        AssertUsable(request, (await response.Content.ReadFromJsonAsync<RebalanceResponse>(Token))!);
    }

    [Fact]
    public void CancellationEndsTheSolve()
    {
        RebalanceResponse response = new Rebalancer().Rebalance(RandomRequest(1, assets: 20), TimeSpan.MaxValue, new(canceled: true));

        Assert.Equal(("Cancelled", 1), (response.Status, response.Evaluations));
    }

    [Fact]
    public async Task TheExampleRequestIsSolvedWithItsRiskLimitAndWithout()
    {
        string json = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "request.json"));
        RebalanceRequest limited = JsonSerializer.Deserialize<RebalanceRequest>(json, JsonSerializerOptions.Web)! with { DeadlineMs = 30_000 };
        RebalanceRequest free = limited with { MaxTailLoss = null };

        Assert.Equal(LeastCost(limited, []), (await Rebalance(limited)).Cost, 1e-6);
        Assert.Equal(LeastCost(free, []), (await Rebalance(free)).Cost, 1e-7);
        Assert.True((await Rebalance(free)).TailLoss > limited.MaxTailLoss);
    }

    [Theory]
    [InlineData("", "JSON")]
    [InlineData("null", "JSON object")]
    [InlineData("{}", "holdings must")]
    [InlineData("""{"holdings": [1]}""", "scenarios must")]
    [InlineData("""{"holdings": "all"}""", "holdings")]
    [InlineData("""{"holdings": [0.7, 0.7], "scenarios": [[0, 0]]}""", "sum to at most 1")]
    [InlineData("""{"holdings": ["NaN"], "scenarios": [[0]]}""", "holdings")]
    [InlineData("""{"holdings": [1], "scenarios": [[0], [0, 0]]}""", "scenarios[1]")]
    [InlineData("""{"holdings": [1], "scenarios": [null]}""", "scenarios[0]")]
    [InlineData("""{"holdings": [1], "scenarios": [[1e999]]}""", "scenarios[0]")]
    [InlineData("""{"holdings": [1], "scenarios": [[0]], "maxWeight": -1}""", "maxWeight")]
    [InlineData("""{"holdings": [1], "scenarios": [[0]], "riskAversion": -1}""", "riskAversion")]
    [InlineData("""{"holdings": [1], "scenarios": [[0]], "tradingCost": 2}""", "tradingCost")]
    [InlineData("""{"holdings": [1], "scenarios": [[0]], "maxTailLoss": -0.1}""", "maxTailLoss")]
    [InlineData("""{"holdings": [1], "scenarios": [[0]], "deadlineMs": 1e30}""", "deadlineMs")]
    [InlineData("""{"holdings": [1], "scenarios": [[0]], "maxWieght": 1}""", "maxWieght")]
    public Task ABadRequestIsToldWhy(string body, string reason) => AssertRefused(body, HttpStatusCode.BadRequest, reason);

    [Fact]
    public Task TooManyAssetsAreRefused() => AssertRefused(JsonSerializer.Serialize(RandomRequest(1, assets: 101)), HttpStatusCode.BadRequest, "1 to 100 assets");

    [Fact]
    public Task AnOversizedBodyIsRefused() => AssertRefused(new(' ', (16 << 20) + 1), HttpStatusCode.RequestEntityTooLarge, "too large");

    [Fact]
    public Task OnlyJsonIsAccepted() => AssertRefused("{}", HttpStatusCode.UnsupportedMediaType, "application/json", "text/plain");

    private static RebalanceRequest RandomRequest(int seed, int assets, int scenarios = 50)
    {
        Random random = new(seed);
        double[] Draw(double low, double high) => [.. Enumerable.Range(0, assets).Select(_ => double.Lerp(low, high, random.NextDouble()))];
        return new(Draw(0, 1.0 / assets), [.. Enumerable.Range(0, scenarios).Select(_ => Draw(-0.08, 0.11))],
            MaxWeight: 0.3 + (0.7 * random.NextDouble()), RiskAversion: 0.4 * random.NextDouble(), DeadlineMs: 30_000);
    }

    private static void AssertUsable(RebalanceRequest request, RebalanceResponse response)
    {
        Assert.All(response.Weights, weight => Assert.InRange(weight, 0, request.MaxWeight));
        Assert.InRange(response.Weights.Sum(), 0, 1 + 1e-14);
        Assert.Equal(Cost(request, response.Weights), response.Cost, 1e-12);
        Assert.Equal(TailLoss(Losses(request, response.Weights)), response.TailLoss, 1e-12);
        Assert.False(response.TailLoss > request.MaxTailLoss + 1e-8);
    }

    private static double[] Losses(RebalanceRequest request, double[] weights) =>
        [.. request.Scenarios.Select(returns => -returns.Zip(weights, (gain, weight) => gain * weight).Sum())];

    private static double TailLoss(double[] losses) => losses.OrderDescending().Take((int)Math.Ceiling(losses.Length / 20.0)).Average();

    private static double Cost(RebalanceRequest request, double[] weights)
    {
        double[] losses = Losses(request, weights);
        double traded = weights.Zip(request.Holdings, (weight, held) => Math.Abs(weight - held)).Sum();
        return (request.RiskAversion * TailLoss(losses)) + losses.Average() + (request.TradingCost * traded);
    }

    // The cost is convex, and stays so when later weights are minimized out. Nested golden sections therefore find the minimum.
    // In these requests a unit of tail loss buys far less than 10 units of return, so that price on the excess enforces the limit.
    private static double LeastCost(RebalanceRequest request, double[] chosen)
    {
        if (chosen.Length == request.Holdings.Length)
            return Cost(request, chosen) + (request.MaxTailLoss is double limit ? 10 * Math.Max(0, TailLoss(Losses(request, chosen)) - limit) : 0);

        const double Golden = 0.3819660112501051;
        (double near, double far) = (0, Math.Min(request.MaxWeight, 1 - chosen.Sum()));
        double best = double.Lerp(near, far, Golden), least = LeastCost(request, [.. chosen, best]);
        for (int step = 0; step < 34; step++)
        {
            double trial = double.Lerp(best, far, Golden), cost = LeastCost(request, [.. chosen, trial]);
            (near, best, far, least) = cost < least ? (best, trial, far, cost) : (trial, best, near, least);
        }

        return least;
    }

    private async Task<RebalanceResponse> Rebalance(RebalanceRequest request)
    {
        using HttpResponseMessage response = await service.Client.PostAsJsonAsync("rebalance", request, Token);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<RebalanceResponse>(Token))!;
    }

    private async Task AssertRefused(string body, HttpStatusCode status, string reason, string contentType = "application/json")
    {
        using HttpRequestMessage request = new(HttpMethod.Post, "rebalance") { Content = new StringContent(body, Encoding.UTF8, contentType) };

        // Otherwise an early refusal could close the connection while the body is still being sent.
        request.Headers.ExpectContinue = true;
        using HttpResponseMessage response = await service.Client.SendAsync(request, Token);

        Assert.Equal(status, response.StatusCode);
        JsonElement problem = await response.Content.ReadFromJsonAsync<JsonElement>(Token);
        Assert.Contains(reason, problem.GetProperty("detail").GetString(), StringComparison.Ordinal);
    }
}
