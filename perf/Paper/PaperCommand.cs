using System.CommandLine;

namespace GradientSampling.Perf;

internal static class PaperCommand
{
    public static Command Create() => new("paper");
}
