using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>
/// The product behind every block operation: C = A B, where B is a narrow slab that was packed into
/// the first-level cache and A is read where it lies.
/// </summary>
internal static unsafe class PackedProduct<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    /// <summary>The most rows of a slab.</summary>
    public const int Depth = 128;

    /// <summary>The vectors to take from the stack for one slab, with one to spare for alignment.</summary>
    public const int SlabVectors = 2 * Depth + 1;

    /// <summary>The columns of a slab.</summary>
    public static int Width => 2 * TLanes.Count;

    /// <summary>slab[k, j] = source[k, j], padded with zeros.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Pack(double* source, nint stride, nint depth, nint width, double* slab)
    {
        for (nint k = 0; k < depth; k++, source += stride, slab += Width)
        {
            TLanes.Store(slab, TLanes.LoadFirst(source, width));
            TLanes.Store(slab + TLanes.Count, TLanes.LoadFirst(source + TLanes.Count, width - TLanes.Count));
        }
    }

    /// <summary>slab[k, j] = source[j, k], padded with zeros.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void PackTransposed(double* source, nint stride, nint depth, nint width, double* slab)
    {
        for (nint j = 0; j < Width; j += TLanes.Count)
        {
            for (nint k = 0; k < depth; k += TLanes.Count)
                Tiles<TLanes, TVector>.LoadColumns(source + j * stride + k, stride, width - j, depth - k, slab + k * Width + j, Width);
        }
    }

    /// <summary>c[i, j] = sign times the sum of a[i, k] slab[k, j], plus c[i, j] if it is kept.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Multiply(double* a, nint aStride, double* slab, nint depth, double sign, Target c)
    {
        TVector factor = TLanes.Broadcast(sign);
        double* end = slab + depth * Width;
        for (nint i = 0; i < c.Height; i += 4)
        {
            FourRows left = new(a + i * aStride, aStride, c.Height - i), rows = new(c.First + i * c.Stride, c.Stride, c.Height - i);
            Prefetch(rows);
            TVector a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
            nint k = 0;
            for (double* row = slab; row < end; row += Width, k++)
            {
                TVector lower = TLanes.Load(row), upper = TLanes.Load(row + TLanes.Count);
                Accumulate(left.A[k], lower, upper, ref a0, ref a1);
                Accumulate(left.B[k], lower, upper, ref b0, ref b1);
                Accumulate(left.C[k], lower, upper, ref c0, ref c1);
                Accumulate(left.D[k], lower, upper, ref d0, ref d1);
            }

            Write(rows.A, factor, a0, a1, c.Width, c.Keep);
            if (i + 1 < c.Height)
                Write(rows.B, factor, b0, b1, c.Width, c.Keep);
            if (i + 2 < c.Height)
                Write(rows.C, factor, c0, c1, c.Width, c.Keep);
            if (i + 3 < c.Height)
                Write(rows.D, factor, d0, d1, c.Width, c.Keep);
        }
    }

    [MethodImpl(Compile.Inline)]
    public static void Accumulate(double entry, TVector lower, TVector upper, ref TVector lowerSum, ref TVector upperSum)
    {
        TVector weight = TLanes.Broadcast(entry);
        lowerSum = TLanes.MultiplyAdd(weight, lower, lowerSum);
        upperSum = TLanes.MultiplyAdd(weight, upper, upperSum);
    }

    [MethodImpl(Compile.Inline)]
    private static void Write(double* row, TVector factor, TVector lower, TVector upper, nint width, bool keep)
    {
        nint kept = keep ? width : 0;
        TLanes.StoreFirst(row, width, TLanes.MultiplyAdd(factor, lower, TLanes.LoadFirst(row, kept)));
        TLanes.StoreFirst(row + TLanes.Count, width - TLanes.Count, TLanes.MultiplyAdd(factor, upper, TLanes.LoadFirst(row + TLanes.Count, kept - TLanes.Count)));
    }

    // The target is walked down its columns, which the processor does not foresee.
    [MethodImpl(Compile.Inline)]
    private static void Prefetch(FourRows rows)
    {
        for (int j = 0; Sse.IsSupported && j < Width; j += 8)
        {
            Sse.Prefetch0(rows.A + j);
            Sse.Prefetch0(rows.B + j);
            Sse.Prefetch0(rows.C + j);
            Sse.Prefetch0(rows.D + j);
        }
    }
}
