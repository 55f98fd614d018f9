// POST /rebalance takes holdings and scenarios of returns, and answers with new weights by the request's deadline.
using System.Net;
using System.Threading.RateLimiting;
using PortfolioService;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.WebHost.ConfigureKestrel(server =>
{
    server.Listen(IPAddress.Loopback, builder.Configuration.GetValue("port", 5080));

    // Over 80 bytes for each return of the largest request: room for all 17 digits, on indented lines of their own.
    server.Limits.MaxRequestBodySize = 16 << 20;
});

Rebalancer rebalancer = new();
rebalancer.Prepare();

using RateLimiter cores = RebalanceEndpoint.LimitToCores();
WebApplication app = builder.Build();
app.MapPost("/rebalance", new RebalanceEndpoint(rebalancer, cores).Answer);
app.Run();
