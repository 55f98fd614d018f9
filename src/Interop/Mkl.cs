using System.Diagnostics.CodeAnalysis;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>The process's one binding to MKL. The first request searches, and its answer stands.</summary>
internal static class Mkl
{
    private static readonly IDenseAlgebra? Algebra;
    private static readonly string? Reason;

    // An explicit constructor, because the runtime may run field initializers before anyone has asked for MKL.
    [SuppressMessage("Performance", "CA1810", Justification = "The search must be lazy.")]
    static Mkl() => Algebra = MklSearch.Run(out Reason);

    public static bool TryLoad([NotNullWhen(true)] out IDenseAlgebra? algebra, [NotNullWhen(false)] out string? reason)
    {
        algebra = Algebra;
        reason = Reason;
        return algebra is not null;
    }
}
