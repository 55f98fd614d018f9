using System.CommandLine;

namespace GradientSampling.Perf;

internal static class LatencyCommand
{
    public static Command Create() => new("latency");
}
