using System.CommandLine;

namespace GradientSampling.Perf;

internal static class SolveCommand
{
    public static Command Create() => new("solve");
}
