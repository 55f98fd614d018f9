using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using PortfolioService;

namespace GradientSampling.Samples.Tests;

/// <summary>The test holds the portfolio service's cores itself, so that nothing depends on how long a solve takes.</summary>
public sealed class OverloadTests
{
    [Fact]
    public async Task AFullQueueRefusesTheNextRequestAndServesTheRest()
    {
        using RateLimiter cores = RebalanceEndpoint.LimitToCores();
        RebalanceEndpoint endpoint = new(new(), cores);
        Task<int?>[] waiting;

        using (cores.AttemptAcquire(Environment.ProcessorCount))
        {
            waiting = [.. Enumerable.Range(0, 100).Select(_ => StatusFrom(endpoint))];

            Assert.Equal(429, await StatusFrom(endpoint));
            Assert.DoesNotContain(waiting, request => request.IsCompleted);
        }

        Assert.All(await Task.WhenAll(waiting), status => Assert.Equal(200, status));
        Assert.Equal(200, await StatusFrom(endpoint));
    }

    private static async Task<int?> StatusFrom(RebalanceEndpoint endpoint)
    {
        using MemoryStream body = new("""{"holdings": [1], "scenarios": [[0.01]]}"""u8.ToArray());
        DefaultHttpContext context = new() { Request = { ContentType = "application/json", Body = body } };
        CancellationToken token = TestContext.Current.CancellationToken;
        return ((IStatusCodeHttpResult)await endpoint.Answer(context.Request, token).WaitAsync(Sample.Patience, token)).StatusCode;
    }
}
