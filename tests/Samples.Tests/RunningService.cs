using System.Diagnostics;
using System.Text.RegularExpressions;

namespace GradientSampling.Samples.Tests;

/// <summary>The portfolio service, on a free port.</summary>
public sealed class RunningService : IAsyncLifetime
{
    private readonly Process _process = Sample.Start("PortfolioService", "--port", "0");

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Sample.Patience }) { Timeout = Sample.Patience };

    /// <summary>Every address that the service announced before it reported itself started.</summary>
    public List<Uri> Addresses { get; } = [];

    public async ValueTask InitializeAsync()
    {
        using CancellationTokenSource patience = new(Sample.Patience);
        while (await _process.StandardOutput.ReadLineAsync(patience.Token) is { } line && !line.Contains("Application started", StringComparison.Ordinal))
            Addresses.AddRange(Regex.Matches(line, @"listening on: (\S+)").Select(match => new Uri(match.Groups[1].Value)));

        if (Addresses.Count == 0)
            Assert.Fail($"The service did not start: {await _process.StandardError.ReadToEndAsync(patience.Token)}");
        Client.BaseAddress = Addresses.First(address => address.IsLoopback);

        // A full pipe would block the service's logger.
        _ = _process.StandardOutput.ReadToEndAsync();
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }
}
