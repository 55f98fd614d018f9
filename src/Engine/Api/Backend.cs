namespace GradientSampling;

/// <summary>The library that does the dense block operations.</summary>
public enum Backend
{
    /// <summary>MKL on x86-64 where a complete one is installed, otherwise managed code.</summary>
    Automatic,

    /// <summary>Intel MKL. Constructing a solver throws if it is absent or incomplete.</summary>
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

    /// <inheritdoc/>
    public override string ToString() => FallbackReason is null ? $"{Kind}, {VectorPath}" : $"{Kind}, {VectorPath} ({FallbackReason})";
}
