using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

internal enum ReadOrder
{
    RowByRow,
    FourNeighbours,

    /// <summary>One row from each quarter at a time. A triangle's rows do not join up, so it is read as neighbours.</summary>
    Quarters,
}

/// <summary>Loads a matrix's entries and only adds them up: the memory's limit for a kernel that must see them all.</summary>
internal static unsafe class PlainRead
{
    public const string Title = "Plain read";

    /// <param name="rows">Rows of an arena, whose padding may be read.</param>
    /// <param name="isTriangle">Whether row i ends at entry i.</param>
    /// <param name="order">Which order is fastest depends on the cache, so the benchmark tries each.</param>
    public static double Sum(ReadOnlySpan2D<double> rows, bool isTriangle, ReadOrder order) =>
        Simd.Use512 ? Sum<Lanes512, Vector512<double>>(rows, isTriangle, order)
        : Simd.Use256 ? Sum<Lanes256, Vector256<double>>(rows, isTriangle, order)
        : Sum<PortableLanes, Vector<double>>(rows, isTriangle, order);

    [MethodImpl(Compile.Kernel)]
    private static double Sum<TLanes, TVector>(ReadOnlySpan2D<double> rows, bool isTriangle, ReadOrder order)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector a = default, b = default, c = default, d = default;
        nint stride = rows.Stride(), groups = order == ReadOrder.RowByRow ? 0 : rows.Height / 4;
        bool isSpread = order == ReadOrder.Quarters && !isTriangle;
        fixed (double* first = &rows.DangerousGetReference())
        {
            for (nint k = 0; k < groups; k++)
            {
                double* row = first + (isSpread ? k : 4 * k) * stride;
                AddFour<TLanes, TVector>(row, row + (isTriangle ? 4 * k + 4 : rows.Width), isSpread ? groups * stride : stride, TLanes.Count, ref a, ref b, ref c, ref d);
            }

            for (nint i = 4 * groups; i < rows.Height; i++)
            {
                double* row = first + i * stride, end = row + (isTriangle ? i + 1 : rows.Width);
                for (row = AddFour<TLanes, TVector>(row, end - 3 * TLanes.Count, TLanes.Count, 4 * TLanes.Count, ref a, ref b, ref c, ref d); row < end; row += TLanes.Count)
                    a = TLanes.Add(a, TLanes.Load(row));
            }
        }

        return TLanes.Sum(TLanes.Add(TLanes.Add(a, b), TLanes.Add(c, d)));
    }

    /// <returns>Where it stopped.</returns>
    [MethodImpl(Compile.Inline)]
    private static double* AddFour<TLanes, TVector>(double* entry, double* end, nint gap, nint step, ref TVector a, ref TVector b, ref TVector c, ref TVector d)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        for (; entry < end; entry += step)
        {
            a = TLanes.Add(a, TLanes.Load(entry));
            b = TLanes.Add(b, TLanes.Load(entry + gap));
            c = TLanes.Add(c, TLanes.Load(entry + 2 * gap));
            d = TLanes.Add(d, TLanes.Load(entry + 3 * gap));
        }

        return entry;
    }
}
