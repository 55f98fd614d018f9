using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>Loads a matrix's entries and only adds them up: the memory's limit for a kernel that must see them all.</summary>
internal static unsafe class PlainRead
{
    public const string Title = "Plain read";

    /// <param name="rows">Rows of an arena, whose padding may be read.</param>
    /// <param name="isTriangle">Whether row i ends at entry i.</param>
    /// <param name="isInterleaved">Whether to read four rows side by side. Which order is faster depends on the cache.</param>
    public static double Sum(ReadOnlySpan2D<double> rows, bool isTriangle, bool isInterleaved) =>
        Simd.Use512 ? Sum<Lanes512, Vector512<double>>(rows, isTriangle, isInterleaved)
        : Simd.Use256 ? Sum<Lanes256, Vector256<double>>(rows, isTriangle, isInterleaved)
        : Sum<PortableLanes, Vector<double>>(rows, isTriangle, isInterleaved);

    [MethodImpl(Compile.Kernel)]
    private static double Sum<TLanes, TVector>(ReadOnlySpan2D<double> rows, bool isTriangle, bool isInterleaved)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector a = default, b = default, c = default, d = default;
        nint stride = rows.Stride(), height = rows.Height, i = 0;
        nint gap = isInterleaved ? stride : TLanes.Count, step = isInterleaved ? TLanes.Count : 4 * TLanes.Count;
        fixed (double* first = &rows.DangerousGetReference())
        {
            while (i < height)
            {
                bool isFour = isInterleaved && i + 4 <= height;
                double* entry = first + i * stride;
                i += isFour ? 4 : 1;
                double* end = entry + (isTriangle ? i : rows.Width);
                for (double* last = isFour ? end : isInterleaved ? entry : end - 3 * TLanes.Count; entry < last; entry += step)
                {
                    a = TLanes.Add(a, TLanes.Load(entry));
                    b = TLanes.Add(b, TLanes.Load(entry + gap));
                    c = TLanes.Add(c, TLanes.Load(entry + 2 * gap));
                    d = TLanes.Add(d, TLanes.Load(entry + 3 * gap));
                }

                for (; entry < end; entry += TLanes.Count)
                    a = TLanes.Add(a, TLanes.Load(entry));
            }
        }

        return TLanes.Sum(TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d)));
    }
}
