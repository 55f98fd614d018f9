using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace GradientSampling.Kernels;

/// <summary>How hot code is compiled. None passes through the unoptimized tier, which would slow a process's first solves.</summary>
internal static class Compile
{
    /// <summary>A loop that is compiled once and called.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>A part of every iteration of a solver.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>A step that belongs in its caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining;
}
