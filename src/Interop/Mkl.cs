using System.Diagnostics.CodeAnalysis;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>The process's one binding to MKL.</summary>
internal static class Mkl
{
    public static bool TryLoad([NotNullWhen(true)] out IDenseAlgebra? algebra, [NotNullWhen(false)] out string? reason)
    {
        (algebra, reason) = (null, "This build has no MKL binding.");
        return false;
    }
}
