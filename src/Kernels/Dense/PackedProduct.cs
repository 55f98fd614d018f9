using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>
/// The product behind <see cref="BlockKernels{TLanes, TVector}"/>: C = A B, where B is a narrow slab that was packed into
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

    /// <summary>slab[k, j] = source[k, j], padded with zeros. The next slab's source is asked for.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Pack(double* source, nint stride, nint depth, nint width, double* slab)
    {
        for (nint k = 0; k < depth; k++, source += stride, slab += Width)
        {
            TLanes.Store(slab, TLanes.LoadFirst(source, width));
            TLanes.Store(slab + TLanes.Count, TLanes.LoadFirst(source + TLanes.Count, width - TLanes.Count));
            Prefetch.Entries(source + Width, Width);
        }
    }

    /// <summary>slab[k, j] = source[j, k], padded with zeros. The next slab's source is asked for.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void PackTransposed(double* source, nint stride, nint depth, nint width, double* slab)
    {
        for (nint j = 0; j < Width; j += TLanes.Count)
        {
            for (nint k = 0; k < depth; k += TLanes.Count)
                Tiles<TLanes, TVector>.LoadColumns(source + j * stride + k, stride, width - j, depth - k, slab + k * Width + j, Width);
        }

        for (nint k = 0; k < depth; k += Width)
            PrefetchDown(source + Width * stride + k, stride, Width);
    }

    /// <summary>c[i, j] = sign times the sum of a[i, k] slab[k, j], plus c[i, j] if it is kept.</summary>
    [MethodImpl(Compile.Kernel)]
    public static void Multiply(double* a, nint aStride, double* slab, nint depth, double sign, Target c)
    {
        // Six rows load less for each multiplication than four, which waste less at the end.
        nint i = 0;
        for (; c.Height - i is 6 or > 8; i += 6)
            SixRows(a + i * aStride, aStride, slab, depth, sign, c.First + i * c.Stride, c);
        for (; i < c.Height; i += 4)
            UpToFourRows(new(a + i * aStride, aStride, c.Height - i), slab, depth, sign, c.First + i * c.Stride, c.Height - i, c);
    }

    [MethodImpl(Compile.Inline)]
    public static void Accumulate(double entry, TVector lower, TVector upper, ref TVector lowerSum, ref TVector upperSum)
    {
        TVector weight = TLanes.Broadcast(entry);
        lowerSum = TLanes.MultiplyAdd(weight, lower, lowerSum);
        upperSum = TLanes.MultiplyAdd(weight, upper, upperSum);
    }

    [MethodImpl(Compile.Kernel)]
    private static void SixRows(double* a, nint aStride, double* slab, nint depth, double sign, double* row, in Target c)
    {
        PrefetchDown(row, c.Stride, 6);
        TVector a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default;
        TVector d0 = default, d1 = default, e0 = default, e1 = default, f0 = default, f1 = default;
        nint twoRows = 2 * aStride;
        double* lowerHalf = a + 3 * aStride;
        for (double* end = slab + depth * Width; slab < end; slab += Width, a++, lowerHalf++)
        {
            TVector lower = TLanes.Load(slab), upper = TLanes.Load(slab + TLanes.Count);
            Accumulate(a[0], lower, upper, ref a0, ref a1);
            Accumulate(a[aStride], lower, upper, ref b0, ref b1);
            Accumulate(a[twoRows], lower, upper, ref c0, ref c1);
            Accumulate(lowerHalf[0], lower, upper, ref d0, ref d1);
            Accumulate(lowerHalf[aStride], lower, upper, ref e0, ref e1);
            Accumulate(lowerHalf[twoRows], lower, upper, ref f0, ref f1);
        }

        Write(row, sign, a0, a1, c);
        Write(row += c.Stride, sign, b0, b1, c);
        Write(row += c.Stride, sign, c0, c1, c);
        Write(row += c.Stride, sign, d0, d1, c);
        Write(row += c.Stride, sign, e0, e1, c);
        Write(row + c.Stride, sign, f0, f1, c);
    }

    [MethodImpl(Compile.Inline)]
    private static void UpToFourRows(FourRows left, double* slab, nint depth, double sign, double* row, nint height, in Target c)
    {
        PrefetchDown(row, c.Stride, 4);
        TVector a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
        for (nint k = 0; k < depth; k++, slab += Width)
        {
            TVector lower = TLanes.Load(slab), upper = TLanes.Load(slab + TLanes.Count);
            Accumulate(left.A[k], lower, upper, ref a0, ref a1);
            Accumulate(left.B[k], lower, upper, ref b0, ref b1);
            Accumulate(left.C[k], lower, upper, ref c0, ref c1);
            Accumulate(left.D[k], lower, upper, ref d0, ref d1);
        }

        Write(row, sign, a0, a1, c);
        if (height > 1)
            Write(row + c.Stride, sign, b0, b1, c);
        if (height > 2)
            Write(row + 2 * c.Stride, sign, c0, c1, c);
        if (height > 3)
            Write(row + 3 * c.Stride, sign, d0, d1, c);
    }

    [MethodImpl(Compile.Inline)]
    private static void Write(double* row, double sign, TVector lower, TVector upper, in Target c)
    {
        TVector factor = TLanes.Broadcast(sign);

        // A masked store takes tens of cycles on AMD processors.
        if (c.Width >= Width)
        {
            TLanes.Store(row, TLanes.MultiplyAdd(factor, lower, c.Keep ? TLanes.Load(row) : default));
            TLanes.Store(row + TLanes.Count, TLanes.MultiplyAdd(factor, upper, c.Keep ? TLanes.Load(row + TLanes.Count) : default));
            return;
        }

        nint width = c.Width, kept = c.Keep ? width : 0;
        TLanes.StoreFirst(row, width, TLanes.MultiplyAdd(factor, lower, TLanes.LoadFirst(row, kept)));
        TLanes.StoreFirst(row + TLanes.Count, width - TLanes.Count, TLanes.MultiplyAdd(factor, upper, TLanes.LoadFirst(row + TLanes.Count, kept - TLanes.Count)));
    }

    // The target is walked down its columns.
    [MethodImpl(Compile.Inline)]
    private static void PrefetchDown(double* row, nint stride, int height)
    {
        for (; height > 0; height--, row += stride)
            Prefetch.Entries(row, Width);
    }
}
