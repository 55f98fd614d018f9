using GradientSampling.Interop;

namespace GradientSampling;

/// <summary>The library that does the dense block operations.</summary>
public enum Backend
{
    /// <summary>
    /// On x86-64, the MKL that <c>GRADSAMP_MKL_PATH</c> names or that the process is already using, if it is complete.
    /// Otherwise managed code.
    /// </summary>
    Automatic,

    /// <summary>Intel MKL, also from <c>MKLROOT</c> or the system. Constructing a solver throws if it is absent or incomplete.</summary>
    Mkl,

    /// <summary>The library's own kernels.</summary>
    Managed,
}

/// <summary>What a solver computes with.</summary>
public sealed class BackendInfo
{
    internal BackendInfo(Backend kind, string vectorPath, string? fallbackReason)
    {
        Kind = kind;
        VectorPath = vectorPath;
        FallbackReason = fallbackReason;
    }

    /// <summary><see cref="Backend.Mkl"/> or <see cref="Backend.Managed"/>.</summary>
    public Backend Kind { get; }

    /// <summary>The vector type that the managed kernels run on, such as <c>Vector512</c>.</summary>
    public string VectorPath { get; }

    /// <summary>Why <see cref="Backend.Automatic"/> passed over MKL, or null if it did not.</summary>
    public string? FallbackReason { get; }

    /// <summary>The kind and the vector path, and why an MKL that was offered could not be used.</summary>
    /// <returns>Such as <c>Managed, Vector256</c>.</returns>
    public override string ToString() => FallbackReason is null or Mkl.NotAskedFor ? $"{Kind}, {VectorPath}" : $"{Kind}, {VectorPath} ({FallbackReason})";

    /// <summary>Finds what stands behind a choice of back end.</summary>
    internal static IDenseAlgebra Choose(Backend wanted, out BackendInfo info)
    {
        IDenseAlgebra? mkl = null;
        string? reason = null;
        if (wanted == Backend.Automatic)
            _ = Mkl.TryLoadIfOffered(out mkl, out reason);
        else if (wanted == Backend.Mkl && !Mkl.TryLoad(out mkl, out reason))
            throw new DllNotFoundException($"Backend is Mkl, but MKL cannot be used: {reason}");

        info = new(mkl is null ? Backend.Managed : Backend.Mkl, Simd.Path, reason);
        return mkl ?? new ManagedAlgebra();
    }
}
