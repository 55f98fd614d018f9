using System.CommandLine;

namespace GradientSampling.Perf;

internal static class KernelsCommand
{
    public static Command Create() => new("kernels");
}
