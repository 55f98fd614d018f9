// POST /rebalance takes holdings and scenarios of returns, and answers with new weights by the request's deadline.
using System.Diagnostics;
using System.Net;
using System.Text.Json;
using System.Threading.RateLimiting;
using PortfolioService;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.WebHost.ConfigureKestrel(server =>
{
    server.Listen(IPAddress.Loopback, builder.Configuration.GetValue("port", 5080));
    server.Limits.MaxRequestBodySize = 2 << 20;
});

// A solve fills a core, so more solves than cores would only make all of them late.
using ConcurrencyLimiter cores = new(new() { PermitLimit = Environment.ProcessorCount, QueueLimit = 100 });
Rebalancer rebalancer = new();

WebApplication app = builder.Build();
app.MapPost("/rebalance", async (HttpRequest http, CancellationToken clientLeft) =>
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
});
app.Run();

static IResult Refuse(int status, string reason) => Results.Problem(reason, statusCode: status);
