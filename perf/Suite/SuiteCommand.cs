using System.CommandLine;

namespace GradientSampling.Perf;

internal static class SuiteCommand
{
    public static Command Create() => new("suite");
}
