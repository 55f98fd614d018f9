using System.Diagnostics.CodeAnalysis;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>The process's one binding to MKL. The first request of each kind searches, and its answer stands.</summary>
internal static class Mkl
{
    /// <summary>The reason in an ordinary process, where nothing is wrong.</summary>
    public const string NotAskedFor = $"MKL is optional, and {MklSearch.PathVariable} does not ask for it.";

    private static readonly Lock Gate = new();
    private static IDenseAlgebra? s_algebra;
    private static string? s_whyNotOffered;
    private static string? s_whyNotFound;

    /// <summary>Takes any MKL that works, and settles its layers for the process if nobody has.</summary>
    public static bool TryLoad([NotNullWhen(true)] out IDenseAlgebra? algebra, [NotNullWhen(false)] out string? reason) =>
        TryGet(isDemanded: true, ref s_whyNotFound, out algebra, out reason);

    /// <summary>Takes only the MKL that the user points to, or one that the host has loaded and whose layers are settled.</summary>
    public static bool TryLoadIfOffered([NotNullWhen(true)] out IDenseAlgebra? algebra, [NotNullWhen(false)] out string? reason) =>
        TryGet(isDemanded: false, ref s_whyNotOffered, out algebra, out reason);

    private static bool TryGet(bool isDemanded, ref string? refusal, out IDenseAlgebra? algebra, out string? reason)
    {
        lock (Gate)
        {
            if (refusal is null)
                s_algebra ??= MklSearch.Run(isDemanded, out refusal);
            reason = refusal;
            algebra = refusal is null ? s_algebra : null;
            return algebra is not null;
        }
    }
}
