using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>
/// <see cref="Symmetric.Fold"/> at one width. A band of rows is crossed from left to right, and each tile of it
/// stays in twelve registers while a batch of pairs is added.
/// </summary>
internal static unsafe class FoldKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private const int Band = Symmetric.FoldedRows, Batch = Symmetric.FoldedPairs, TileHeight = 6;

    private static int TileWidth => 2 * TLanes.Count;

    [MethodImpl(Compile.Kernel)]
    public static void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, int firstRow)
    {
        if (!DenseShape.CheckWithRows(w, s, u))
            return;

        Shape.Require(firstRow >= 0);
        nint n = w.Height, stride = w.Stride(), sStride = s.Stride(), uStride = u.Stride();
        TVector* memory = stackalloc TVector[2 * Batch * (Band + TileWidth) / TLanes.Count + 1];
        double* rowFactors = Tiles<TLanes, TVector>.Align(memory), columnFactors = rowFactors + 2 * Batch * Band;
        fixed (double* pw = &w.DangerousGetReference(), firstS = &s.DangerousGetReference(), firstU = &u.DangerousGetReference())
        {
            for (nint end = n, top; end > firstRow; end = top)
            {
                // The rows that do not fill a tile are left for last, where they are shortest.
                nint rows = Math.Min(Band, end - firstRow);
                top = end - (rows < TileHeight ? rows : rows - rows % TileHeight);
                for (nint k = 0; k < s.Height; k += Batch)
                {
                    nint pairs = Math.Min(Batch, s.Height - k);
                    double* ps = firstS + k * sStride, pu = firstU + k * uStride;
                    for (nint i = top; i < Math.Max(end, top + TileHeight); i += TileWidth)
                        Pack(pu + i, uStride, ps + i, sStride, pairs, end - i, rowFactors + i - top, Band);
                    for (nint j = 0; j < end; j += TileWidth)
                    {
                        Pack(ps + j, sStride, pu + j, uStride, pairs, end - j, columnFactors, TileWidth);
                        nint above = j > top ? (j - top) / TileHeight * TileHeight : 0;
                        AddColumn(pw + (top + above) * stride + j, stride, end - top - above, n - j, rowFactors + above, columnFactors, 2 * pairs);
                    }
                }
            }
        }
    }

    /// <summary>Copies a tile's width of the rows of a and b in turn, padded with zeros.</summary>
    [MethodImpl(Compile.Kernel)]
    private static void Pack(double* a, nint aStride, double* b, nint bStride, nint pairs, nint width, double* packed, nint packedStride)
    {
        for (; pairs > 0; pairs--, a += aStride, b += bStride, packed += 2 * packedStride)
        {
            CopyRow(a, width, packed);
            CopyRow(b, width, packed + packedStride);
            PrefetchNext(a);
            PrefetchNext(b);
        }
    }

    /// <summary>The tiles of a band that lie below each other.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddColumn(double* w, nint stride, nint height, nint width, double* rowFactors, double* columnFactors, nint depth)
    {
        nint whole = width < TileWidth ? 0 : height / TileHeight * TileHeight;
        AddTiles(w, stride, whole, rowFactors, columnFactors, depth);
        for (nint i = whole; i < height; i += TileHeight)
            AddPartOfTile(w + i * stride, stride, Math.Min(TileHeight, height - i), width, rowFactors + i, columnFactors, depth);
    }

    [MethodImpl(Compile.Kernel)]
    private static void AddPartOfTile(double* w, nint stride, nint height, nint width, double* rowFactors, double* columnFactors, nint depth)
    {
        TVector* memory = stackalloc TVector[2 * TileHeight + 1];
        double* tile = Tiles<TLanes, TVector>.Align(memory);
        for (nint i = 0; i < TileHeight; i++)
            CopyRow(w + i * stride, i < height ? width : 0, tile + i * TileWidth);
        AddTiles(tile, TileWidth, TileHeight, rowFactors, columnFactors, depth);
        for (nint i = 0; i < height; i++, w += stride, tile += TileWidth)
        {
            TLanes.StoreFirst(w, width, TLanes.Load(tile));
            TLanes.StoreFirst(w + TLanes.Count, width - TLanes.Count, TLanes.Load(tile + TLanes.Count));
        }
    }

    [MethodImpl(Compile.Kernel)]
    private static void AddTiles(double* w, nint stride, nint height, double* rowFactors, double* columnFactors, nint depth)
    {
        double* end = columnFactors + depth * TileWidth;
        for (; height > 0; height -= TileHeight, w += TileHeight * stride, rowFactors += TileHeight)
        {
            double* lowerHalf = w + 3 * stride;
            Load(w, out TVector a0, out TVector a1);
            Load(w + stride, out TVector b0, out TVector b1);
            Load(w + 2 * stride, out TVector c0, out TVector c1);
            Load(lowerHalf, out TVector d0, out TVector d1);
            Load(lowerHalf + stride, out TVector e0, out TVector e1);
            Load(lowerHalf + 2 * stride, out TVector f0, out TVector f1);
            for (double* column = columnFactors, row = rowFactors; column < end; column += TileWidth, row += Band)
            {
                TVector lower = TLanes.Load(column), upper = TLanes.Load(column + TLanes.Count);
                PackedProduct<TLanes, TVector>.Accumulate(row[0], lower, upper, ref a0, ref a1);
                PackedProduct<TLanes, TVector>.Accumulate(row[1], lower, upper, ref b0, ref b1);
                PackedProduct<TLanes, TVector>.Accumulate(row[2], lower, upper, ref c0, ref c1);
                PackedProduct<TLanes, TVector>.Accumulate(row[3], lower, upper, ref d0, ref d1);
                PackedProduct<TLanes, TVector>.Accumulate(row[4], lower, upper, ref e0, ref e1);
                PackedProduct<TLanes, TVector>.Accumulate(row[5], lower, upper, ref f0, ref f1);
            }

            Store(w, a0, a1);
            Store(w + stride, b0, b1);
            Store(w + 2 * stride, c0, c1);
            Store(lowerHalf, d0, d1);
            Store(lowerHalf + stride, e0, e1);
            Store(lowerHalf + 2 * stride, f0, f1);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void CopyRow(double* source, nint width, double* destination)
    {
        if (width >= TileWidth)
            Store(destination, TLanes.Load(source), TLanes.Load(source + TLanes.Count));
        else
            Store(destination, TLanes.LoadFirst(source, width), TLanes.LoadFirst(source + TLanes.Count, width - TLanes.Count));
    }

    [MethodImpl(Compile.Inline)]
    private static void Load(double* row, out TVector lower, out TVector upper)
    {
        lower = TLanes.Load(row);
        upper = TLanes.Load(row + TLanes.Count);
        PrefetchNext(row);
    }

    [MethodImpl(Compile.Inline)]
    private static void Store(double* row, TVector lower, TVector upper)
    {
        TLanes.Store(row, lower);
        TLanes.Store(row + TLanes.Count, upper);
    }

    // A band has more rows than the processor follows by itself.
    [MethodImpl(Compile.Inline)]
    private static void PrefetchNext(double* row) => Prefetch.Entries(row + TileWidth, TileWidth);
}
