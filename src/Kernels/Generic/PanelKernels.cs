using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>
/// <see cref="Panels"/> at one width. Long rows go four at a time, one from each quarter of the panel. Each row then
/// begins where an earlier one ended, and the prefetcher follows four unbroken streams.
/// </summary>
internal static unsafe class PanelKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // Rows this short lie so close together that they are one stream.
    private const int ShortRow = 64;

    // So many pairs are still in the cache when they are read for the second time.
    private const int PairsAtOnce = 8;

    [MethodImpl(Compile.Kernel)]
    public static void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(rows.Height == result.Length && (rows.Width == x.Length || rows.Height == 0));
        fixed (double* first = &rows.DangerousGetReference(), px = x, sums = result)
            Dots(first, rows.Stride(), result.Length, px, x.Length, sums);
    }

    [MethodImpl(Compile.Kernel)]
    public static void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        Shape.Require(rows.Height == weights.Length && (rows.Width == result.Length || rows.Height == 0));
        fixed (double* first = &rows.DangerousGetReference(), weight = weights, y = result)
            AddCombination(first, rows.Stride(), weight, weights.Length, y, result.Length);
    }

    [MethodImpl(Compile.Kernel)]
    public static void AddPairProducts(ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(s.Height == u.Height && x.Length == result.Length && (s.Height == 0 || (s.Width == x.Length && u.Width == x.Length)));
        nint sStride = s.Stride(), uStride = u.Stride(), n = x.Length;
        double* sx = stackalloc double[2 * PairsAtOnce], ux = sx + PairsAtOnce;
        fixed (double* firstS = &s.DangerousGetReference(), firstU = &u.DangerousGetReference(), px = x, y = result)
        {
            for (nint k = 0; k < s.Height; k += PairsAtOnce)
            {
                nint count = Math.Min(PairsAtOnce, s.Height - k);
                double* sk = firstS + k * sStride, uk = firstU + k * uStride;
                Dots(sk, sStride, count, px, n, sx);
                Dots(uk, uStride, count, px, n, ux);
                AddCombination(uk, uStride, sx, count, y, n);
                AddCombination(sk, sStride, ux, count, y, n);
            }
        }
    }

    /// <summary>The products of four rows with x, each still spread over the lanes.</summary>
    [MethodImpl(Compile.Inline)]
    public static void DotFour(FourRows rows, double* x, nint n, out TVector a, out TVector b, out TVector c, out TVector d)
    {
        a = b = c = d = default;
        nint j = 0;
        for (nint whole = n & -TLanes.Count; j < whole; j += TLanes.Count)
        {
            TVector xj = TLanes.Load(x + j);
            a = TLanes.MultiplyAdd(TLanes.Load(rows.A + j), xj, a);
            b = TLanes.MultiplyAdd(TLanes.Load(rows.B + j), xj, b);
            c = TLanes.MultiplyAdd(TLanes.Load(rows.C + j), xj, c);
            d = TLanes.MultiplyAdd(TLanes.Load(rows.D + j), xj, d);
        }

        if (j < n)
        {
            nint rest = n - j;
            TVector xj = TLanes.LoadFirst(x + j, rest);
            a = TLanes.MultiplyAdd(TLanes.LoadFirst(rows.A + j, rest), xj, a);
            b = TLanes.MultiplyAdd(TLanes.LoadFirst(rows.B + j, rest), xj, b);
            c = TLanes.MultiplyAdd(TLanes.LoadFirst(rows.C + j, rest), xj, c);
            d = TLanes.MultiplyAdd(TLanes.LoadFirst(rows.D + j, rest), xj, d);
        }
    }

    /// <summary>y += the four rows, so weighted. The last row is added first, since a back substitution knows its weight first.</summary>
    [MethodImpl(Compile.Inline)]
    public static void AddFour(FourRows rows, double weightA, double weightB, double weightC, double weightD, double* y, nint n)
    {
        TVector a = TLanes.Broadcast(weightA), b = TLanes.Broadcast(weightB), c = TLanes.Broadcast(weightC), d = TLanes.Broadcast(weightD);
        nint j = 0;
        for (nint whole = n & -TLanes.Count; j < whole; j += TLanes.Count)
        {
            TVector sum = TLanes.MultiplyAdd(TLanes.Load(rows.C + j), c, TLanes.MultiplyAdd(TLanes.Load(rows.D + j), d, TLanes.Load(y + j)));
            TLanes.Store(y + j, TLanes.MultiplyAdd(TLanes.Load(rows.A + j), a, TLanes.MultiplyAdd(TLanes.Load(rows.B + j), b, sum)));
        }

        if (j < n)
        {
            nint rest = n - j;
            TVector sum = TLanes.MultiplyAdd(TLanes.LoadFirst(rows.C + j, rest), c, TLanes.MultiplyAdd(TLanes.LoadFirst(rows.D + j, rest), d, TLanes.LoadFirst(y + j, rest)));
            TLanes.StoreFirst(y + j, rest, TLanes.MultiplyAdd(TLanes.LoadFirst(rows.A + j, rest), a, TLanes.MultiplyAdd(TLanes.LoadFirst(rows.B + j, rest), b, sum)));
        }
    }

    [MethodImpl(Compile.Kernel)]
    private static void Dots(double* rows, nint stride, nint height, double* x, nint n, double* sums)
    {
        if (n <= ShortRow)
            ShortDots(rows, stride, height, x, n, sums);
        else
            LongDots(rows, stride, height, x, n, sums);
    }

    [MethodImpl(Compile.Inline)]
    private static void ShortDots(double* rows, nint stride, nint height, double* x, nint n, double* sums)
    {
        for (nint k = 0; k < height; k += 4)
        {
            DotFour(new FourRows(rows + k * stride, stride, height - k), x, n, out TVector a, out TVector b, out TVector c, out TVector d);
            nint count = Math.Min(4, height - k);
            TLanes.StoreFirst(sums + k, count, TLanes.Sums(a, b, c, d, 0));
            if (TLanes.Count == 2)
                TLanes.StoreFirst(sums + k + 2, count - 2, TLanes.Sums(a, b, c, d, -2));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void LongDots(double* rows, nint stride, nint height, double* x, nint n, double* sums)
    {
        nint quarter = height >> 2;
        for (nint k = 0; 4 * k < height; k++)
        {
            // The rows that the quarters leave over are neighbours.
            nint first = k < quarter ? k : 4 * k, gap = k < quarter ? quarter : 1, count = height - 4 * k;
            DotFour(new FourRows(rows + first * stride, gap * stride, count), x, n, out TVector a, out TVector b, out TVector c, out TVector d);
            FourRows results = new(sums + first, gap, count);
            *results.A = TLanes.Sum(a);
            *results.B = TLanes.Sum(b);
            *results.C = TLanes.Sum(c);
            *results.D = TLanes.Sum(d);
        }
    }

    [MethodImpl(Compile.Kernel)]
    private static void AddCombination(double* rows, nint stride, double* weights, nint height, double* y, nint n)
    {
        nint quarter = n <= ShortRow ? 0 : height >> 2, k = height - 4 * quarter;
        if (k > 0)
            AddDown(rows, stride, weights, k, y, n);
        for (nint end = k + quarter; k < end; k++)
            AddFour(new FourRows(rows + k * stride, quarter * stride, 4), weights[k], weights[k + quarter], weights[k + 2 * quarter], weights[k + 3 * quarter], y, n);
    }

    /// <summary>Keeps four vectors of y in registers while it runs down the rows.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddDown(double* rows, nint stride, double* weights, nint height, double* y, nint n)
    {
        for (; n >= 4 * TLanes.Count; n -= 4 * TLanes.Count, y += 4 * TLanes.Count, rows += 4 * TLanes.Count)
        {
            TVector a = TLanes.Load(y), b = TLanes.Load(y + TLanes.Count), c = TLanes.Load(y + 2 * TLanes.Count), d = TLanes.Load(y + 3 * TLanes.Count);
            double* row = rows;
            for (nint k = 0; k < height; k++, row += stride)
            {
                TVector weight = TLanes.Broadcast(weights[k]);
                a = TLanes.MultiplyAdd(TLanes.Load(row), weight, a);
                b = TLanes.MultiplyAdd(TLanes.Load(row + TLanes.Count), weight, b);
                c = TLanes.MultiplyAdd(TLanes.Load(row + 2 * TLanes.Count), weight, c);
                d = TLanes.MultiplyAdd(TLanes.Load(row + 3 * TLanes.Count), weight, d);
            }

            TLanes.Store(y, a);
            TLanes.Store(y + TLanes.Count, b);
            TLanes.Store(y + 2 * TLanes.Count, c);
            TLanes.Store(y + 3 * TLanes.Count, d);
        }

        for (; n > 0; n -= TLanes.Count, y += TLanes.Count, rows += TLanes.Count)
        {
            // Two sums, because one would wait on itself.
            TVector even = TLanes.LoadFirst(y, n), odd = default;
            double* row = rows;
            nint k = 0;
            for (; k + 1 < height; k += 2, row += 2 * stride)
            {
                even = TLanes.MultiplyAdd(TLanes.LoadFirst(row, n), TLanes.Broadcast(weights[k]), even);
                odd = TLanes.MultiplyAdd(TLanes.LoadFirst(row + stride, n), TLanes.Broadcast(weights[k + 1]), odd);
            }

            if (k < height)
                even = TLanes.MultiplyAdd(TLanes.LoadFirst(row, n), TLanes.Broadcast(weights[k]), even);
            TLanes.StoreFirst(y, n, TLanes.Add(even, odd));
        }
    }
}
