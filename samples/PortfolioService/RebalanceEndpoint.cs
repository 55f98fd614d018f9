using System.Diagnostics;
using System.Text.Json;
using System.Threading.RateLimiting;

namespace PortfolioService;

/// <summary>Reads a request, waits for a core, and answers with new weights or the reason for a refusal.</summary>
internal sealed class RebalanceEndpoint(Rebalancer rebalancer, RateLimiter cores)
{
    /// <summary>A solve fills a core, so more solves than cores would only make all of them late.</summary>
    public static RateLimiter LimitToCores() => new ConcurrencyLimiter(new() { PermitLimit = Environment.ProcessorCount, QueueLimit = 100 });

    public async Task<IResult> Answer(HttpRequest http, CancellationToken clientLeft)
    {
        long arrival = Stopwatch.GetTimestamp();
        if (!http.HasJsonContentType())
            return Refuse(StatusCodes.Status415UnsupportedMediaType, "The content type must be application/json.");

        RebalanceRequest? request;
        try
        {
            request = await JsonSerializer.DeserializeAsync<RebalanceRequest>(http.Body, JsonSerializerOptions.Web, clientLeft);
        }
        catch (Exception error) when (error is JsonException or BadHttpRequestException)
        {
            return Refuse((error as BadHttpRequestException)?.StatusCode ?? StatusCodes.Status400BadRequest, error.Message);
        }

        if (request is null)
            return Refuse(StatusCodes.Status400BadRequest, "The body must be a JSON object.");
        if (request.FindFault() is { } fault)
            return Refuse(StatusCodes.Status400BadRequest, fault);

        using RateLimitLease core = await cores.AcquireAsync(1, clientLeft);
        if (!core.IsAcquired)
            return Refuse(StatusCodes.Status429TooManyRequests, "Too many requests are waiting. Try again shortly.");

        TimeSpan timeLeft = TimeSpan.FromMilliseconds(request.DeadlineMs) - Stopwatch.GetElapsedTime(arrival);
        return Results.Ok(rebalancer.Rebalance(request, timeLeft, clientLeft));
    }

    private static IResult Refuse(int status, string reason) => Results.Problem(reason, statusCode: status);
}
