using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="Symmetric"/> at one width.</summary>
internal static unsafe class SymmetricKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    /// <summary>What a sweep over the triangle does. The compiler drops the rest.</summary>
    private interface IWork
    {
        static abstract bool Updates { get; }

        static abstract bool Multiplies { get; }
    }

    // Both jobs at once need over 16 vector registers. With fewer, four rows are updated and then read again from the cache.
    private static bool HasFewRegisters
    {
        [MethodImpl(Compile.Inline)]
        get => X86Base.IsSupported && !Simd.Use512;
    }

    [MethodImpl(Compile.Inline)]
    public static void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result) => Sweep<Product>(w, x, x, x, result);

    [MethodImpl(Compile.Inline)]
    public static void Update(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u) => Sweep<RankTwo>(w, s, u, s, s);

    [MethodImpl(Compile.Inline)]
    public static void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result) => Sweep<Both>(w, s, u, x, result);

    [MethodImpl(Compile.Inline)]
    public static void AddRowProducts(ReadOnlySpan2D<double> w, int firstRow, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(w.Height == x.Length && w.Width == x.Length && result.Length == x.Length && firstRow >= 0 && firstRow % Symmetric.RowAlignment == 0);
        fixed (double* first = &w.DangerousGetReference(), px = x, y = result)
            SweepRows<Product>(first, w.Stride(), firstRow, x.Length, px, px, px, y);
    }

    /// <summary>One pass over the triangle. <typeparamref name="TWork"/> says which of w and y are written.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Sweep<TWork>(ReadOnlySpan2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
        where TWork : struct, IWork
    {
        nint stride = w.Stride(), n = x.Length;
        Shape.Require(w.Height == n && w.Width == n && s.Length == n && u.Length == n && y.Length == n);
        fixed (double* first = &w.DangerousGetReference(), ps = s, pu = u, px = x, py = y)
        {
            if (!(TWork.Updates && TWork.Multiplies && HasFewRegisters))
            {
                SweepRows<TWork>(first, stride, 0, n, ps, pu, px, py);
                return;
            }

            for (nint i = 0; i < n; i += 4)
            {
                SweepRows<RankTwo>(first, stride, i, Math.Min(i + 4, n), ps, pu, px, py);
                SweepRows<Product>(first, stride, i, Math.Min(i + 4, n), ps, pu, px, py);
            }
        }
    }

    /// <summary>
    /// Rows i to n, four at a time. An entry serves its row of y = W x through a dot product, and its column
    /// through a running sum.
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    private static void SweepRows<TWork>(double* w, nint stride, nint i, nint n, double* s, double* u, double* x, double* y)
        where TWork : struct, IWork
    {
        for (; i < n; i += 4)
        {
            FourRows rows = new(w + i * stride, stride, n - i);
            TVector sa = default, sb = default, sc = default, sd = default, ua = default, ub = default, uc = default, ud = default;
            TVector xa = default, xb = default, xc = default, xd = default, ya = default, yb = default, yc = default, yd = default;
            if (TWork.Updates)
            {
                Entries(s + i, n - i, out sa, out sb, out sc, out sd);
                Entries(u + i, n - i, out ua, out ub, out uc, out ud);
            }

            if (TWork.Multiplies)
                Entries(x + i, n - i, out xa, out xb, out xc, out xd);

            nint j = 0;
            double* nextRows = rows.A + 4 * stride;
            for (nint whole = i & -TLanes.Count; j < whole; j += TLanes.Count)
            {
                TVector a = TLanes.Load(rows.A + j), b = TLanes.Load(rows.B + j), c = TLanes.Load(rows.C + j), d = TLanes.Load(rows.D + j);
                if (TWork.Updates)
                {
                    // A repeated row has zero coefficients, so the true row is stored after it.
                    TVector sj = TLanes.Load(s + j), uj = TLanes.Load(u + j);
                    TLanes.Store(rows.D + j, d = TLanes.MultiplyAdd(sd, uj, TLanes.MultiplyAdd(ud, sj, d)));
                    TLanes.Store(rows.C + j, c = TLanes.MultiplyAdd(sc, uj, TLanes.MultiplyAdd(uc, sj, c)));
                    TLanes.Store(rows.B + j, b = TLanes.MultiplyAdd(sb, uj, TLanes.MultiplyAdd(ub, sj, b)));
                    TLanes.Store(rows.A + j, a = TLanes.MultiplyAdd(sa, uj, TLanes.MultiplyAdd(ua, sj, a)));
                }

                if (TWork.Multiplies)
                {
                    TVector xj = TLanes.Load(x + j);
                    if (!TWork.Updates && TLanes.Count == 4)
                        PrefetchHalf(nextRows, stride, j);
                    ya = TLanes.MultiplyAdd(a, xj, ya);
                    yb = TLanes.MultiplyAdd(b, xj, yb);
                    yc = TLanes.MultiplyAdd(c, xj, yc);
                    yd = TLanes.MultiplyAdd(d, xj, yd);
                    TLanes.Store(y + j, Combination(a, xa, b, xb, c, xc, d, xd, TLanes.Load(y + j)));
                }
            }

            // The vectors that the diagonal crosses. Each row's length is counted from column j.
            for (nint end = Math.Min(i + 4, n); j < end; j += TLanes.Count)
            {
                nint na = i + 1 - j, nd = end - j, nb = Math.Min(na + 1, nd), nc = Math.Min(na + 2, nd);
                TVector a = TLanes.LoadFirst(rows.A + j, na), b = TLanes.LoadFirst(rows.B + j, nb);
                TVector c = TLanes.LoadFirst(rows.C + j, nc), d = TLanes.LoadFirst(rows.D + j, nd);
                if (TWork.Updates)
                {
                    d = UpdateFirst(rows.D + j, nd, d, sd, ud, s + j, u + j);
                    c = UpdateFirst(rows.C + j, nc, c, sc, uc, s + j, u + j);
                    b = UpdateFirst(rows.B + j, nb, b, sb, ub, s + j, u + j);
                    a = UpdateFirst(rows.A + j, na, a, sa, ua, s + j, u + j);
                }

                if (TWork.Multiplies)
                {
                    // The diagonal goes into the columns' sums alone.
                    ya = TLanes.MultiplyAdd(a, TLanes.LoadFirst(x + j, na - 1), ya);
                    yb = TLanes.MultiplyAdd(b, TLanes.LoadFirst(x + j, nb - 1), yb);
                    yc = TLanes.MultiplyAdd(c, TLanes.LoadFirst(x + j, nc - 1), yc);
                    yd = TLanes.MultiplyAdd(d, TLanes.LoadFirst(x + j, nd - 1), yd);
                    TVector columns = Combination(a, xa, b, xb, c, xc, d, xd, TLanes.LoadFirst(y + j, na - 1));
                    TLanes.StoreFirst(y + j, n - j, TLanes.Add(columns, TLanes.Sums(ya, yb, yc, yd, na - 1)));
                }
            }
        }
    }

    /// <summary>
    /// The rows of a triangle do not join up, so the processor would begin each with misses. A vector of four is half
    /// a cache line, so the upper and the lower two of the next four rows take turns.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private static void PrefetchHalf(double* rows, nint stride, nint j)
    {
        double* entry = rows + ((j & 4) >> 1) * stride + j;
        Prefetch.Entries(entry, TLanes.Count);
        Prefetch.Entries(entry + stride, TLanes.Count);
    }

    [MethodImpl(Compile.Inline)]
    private static TVector UpdateFirst(double* row, nint count, TVector entries, TVector si, TVector ui, double* s, double* u)
    {
        entries = TLanes.MultiplyAdd(si, TLanes.LoadFirst(u, count), TLanes.MultiplyAdd(ui, TLanes.LoadFirst(s, count), entries));
        TLanes.StoreFirst(row, count, entries);
        return entries;
    }

    /// <summary>Four consecutive entries, each in every lane, with zero past the end.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Entries(double* x, nint count, out TVector a, out TVector b, out TVector c, out TVector d)
    {
        a = TLanes.Broadcast(x[0]);
        b = count > 1 ? TLanes.Broadcast(x[1]) : default;
        c = count > 2 ? TLanes.Broadcast(x[2]) : default;
        d = count > 3 ? TLanes.Broadcast(x[3]) : default;
    }

    [MethodImpl(Compile.Inline)]
    private static TVector Combination(TVector a, TVector xa, TVector b, TVector xb, TVector c, TVector xc, TVector d, TVector xd, TVector addend) =>
        TLanes.MultiplyAdd(d, xd, TLanes.MultiplyAdd(c, xc, TLanes.MultiplyAdd(b, xb, TLanes.MultiplyAdd(a, xa, addend))));

    private readonly struct Product : IWork
    {
        public static bool Updates => false;

        public static bool Multiplies => true;
    }

    private readonly struct RankTwo : IWork
    {
        public static bool Updates => true;

        public static bool Multiplies => false;
    }

    private readonly struct Both : IWork
    {
        public static bool Updates => true;

        public static bool Multiplies => true;
    }
}
