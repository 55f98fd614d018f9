using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="ListedRows"/> at one width. Rows go four at a time, and the last repeats where fewer are left.</summary>
internal static unsafe class ListedRowKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    [MethodImpl(Compile.Kernel)]
    public static void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(list.Length == result.Length && (rows.Width == x.Length || rows.Height == 0));
        nint stride = rows.Stride(), height = rows.Height, end = list.Length;
        fixed (double* first = &rows.DangerousGetReference(), px = x, sums = result)
        fixed (int* row = list)
        {
            for (nint next = 0, i; (i = Take(row, ref next, end, height, -1)) >= 0;)
            {
                nint j = Take(row, ref next, end, height, i), k = Take(row, ref next, end, height, j), l = Take(row, ref next, end, height, k);
                FourRows four = new(first + row[i] * stride, first + row[j] * stride, first + row[k] * stride, first + row[l] * stride);
                PanelKernels<TLanes, TVector>.DotFour(four, px, x.Length, out TVector a, out TVector b, out TVector c, out TVector d);
                sums[i] = TLanes.Sum(a);
                sums[j] = TLanes.Sum(b);
                sums[k] = TLanes.Sum(c);
                sums[l] = TLanes.Sum(d);
            }
        }
    }

    [MethodImpl(Compile.Kernel)]
    public static void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<int> list, ReadOnlySpan<double> weights, Span<double> result)
    {
        Shape.Require(list.Length == weights.Length && (rows.Width == result.Length || rows.Height == 0));
        nint stride = rows.Stride(), height = rows.Height, end = list.Length;
        fixed (double* first = &rows.DangerousGetReference(), weight = weights, y = result)
        fixed (int* row = list)
        {
            for (nint next = 0, i; (i = Take(row, ref next, end, height, -1)) >= 0;)
            {
                nint j = Take(row, ref next, end, height, i), k = Take(row, ref next, end, height, j), l = Take(row, ref next, end, height, k);
                FourRows four = new(first + row[i] * stride, first + row[j] * stride, first + row[k] * stride, first + row[l] * stride);
                PanelKernels<TLanes, TVector>.AddFour(four, weight[i], j > i ? weight[j] : 0, k > j ? weight[k] : 0, l > k ? weight[l] : 0, y, result.Length);
            }
        }
    }

    /// <returns>The next place in the list that names a row, or <paramref name="otherwise"/>.</returns>
    [MethodImpl(Compile.Inline)]
    private static nint Take(int* list, ref nint next, nint end, nint height, nint otherwise)
    {
        while (next < end)
        {
            if ((nuint)list[next++] < (nuint)height)
                return next - 1;
        }

        return otherwise;
    }
}
