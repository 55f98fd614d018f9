using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>Hints for reads that the processor does not foresee. Any address may be given, since a hint never faults.</summary>
internal static unsafe class Prefetch
{
    private const int DoublesPerLine = 8;

    /// <summary>Asks for the cache lines of one or two lines' worth of entries.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Entries(double* first, int count)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(first);
        if (Sse.IsSupported && count > DoublesPerLine)
            Sse.Prefetch0(first + DoublesPerLine);
    }
}
