using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="IDenseAlgebra"/> at one width.</summary>
internal static unsafe class BlockKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private const int Depth = PackedProduct<TLanes, TVector>.Depth;

    // With fewer rows than this, packing costs more than it saves.
    private const int FewRows = 4;

    // A larger matrix would come from memory for every slab, so its factorization updates a panel of slabs at once.
    private const int LargestCached = 512;
    private const int PanelWidth = 64;

    private static int Width => PackedProduct<TLanes, TVector>.Width;

    [MethodImpl(Compile.Kernel)]
    public static void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        if (!DenseShape.CheckWithRows(w, rows, results))
            return;

        if (rows.Height < FewRows)
        {
            for (int k = 0; k < rows.Height; k++)
                SymmetricKernels<TLanes, TVector>.Multiply(w, rows.GetRowSpan(k), results.GetRowSpan(k));
            return;
        }

        nint n = w.Height, stride = results.Stride();
        TVector* memory = stackalloc TVector[PackedProduct<TLanes, TVector>.SlabVectors];
        double* slab = Tiles<TLanes, TVector>.Align(memory);
        fixed (double* pw = &w.DangerousGetReference(), a = &rows.DangerousGetReference(), c = &results.DangerousGetReference())
        {
            for (nint k = 0; k < n; k += Depth)
            {
                nint depth = Math.Min(Depth, n - k);
                for (nint j = 0; j < n; j += Width)
                {
                    nint width = Math.Min(Width, n - j);
                    PackSymmetric(pw, w.Stride(), k, depth, j, width, slab);
                    PackedProduct<TLanes, TVector>.Multiply(a + k, rows.Stride(), slab, depth, 1, new Target(c + j, stride, rows.Height, width, keep: k > 0));
                }
            }
        }
    }

    [MethodImpl(Compile.Kernel)]
    public static void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result)
    {
        if (!DenseShape.CheckGram(left, right, result))
            return;

        if (left.Height < FewRows || right.Height <= TLanes.Count || left.Width == 0)
        {
            for (int i = 0; i < left.Height; i++)
                PanelKernels<TLanes, TVector>.Dots(right, left.GetRowSpan(i), result.GetRowSpan(i));
            return;
        }

        fixed (double* a = &left.DangerousGetReference(), b = &right.DangerousGetReference(), c = &result.DangerousGetReference())
            Gram(a, left.Stride(), b, right.Stride(), left.Width, 1, new Target(c, result.Stride(), left.Height, right.Height, keep: false));
    }

    /// <summary>Left-looking, by slabs of columns, so that the rows above a failed pivot are complete.</summary>
    [MethodImpl(Compile.Kernel)]
    public static int Factor(Span2D<double> matrix)
    {
        if (!DenseShape.CheckSquare(matrix))
            return 0;

        nint n = matrix.Height, stride = matrix.Stride();
        fixed (double* first = &matrix.DangerousGetReference())
        {
            for (nint j = 0; j < n; j += Width)
            {
                nint width = Math.Min(Width, n - j);
                double* rows = first + j * stride, corner = rows + j;
                nint inPanel = n > LargestCached ? j % PanelWidth : j;
                if (inPanel > 0)
                    Gram(corner - inPanel, stride, corner - inPanel, stride, inPanel, -1, new Target(corner, stride, n - j, width, keep: true));
                else if (j > 0)
                    Gram(rows, stride, rows, stride, j, -1, new Target(corner, stride, n - j, Math.Min(PanelWidth, n - j), keep: true));
                for (nint k = 0; k < width; k++)
                {
                    if (!(CholeskyKernels<TLanes, TVector>.Append(corner, stride, k) > 0))
                        return (int)(j + k);
                }

                if (j + Width < n)
                    SolveBelow(corner, stride, n - j);
            }
        }

        return matrix.Height;
    }

    [MethodImpl(Compile.Kernel)]
    private static void Gram(double* left, nint leftStride, double* right, nint rightStride, nint length, double sign, Target c)
    {
        TVector* memory = stackalloc TVector[PackedProduct<TLanes, TVector>.SlabVectors];
        double* slab = Tiles<TLanes, TVector>.Align(memory);
        for (nint k = 0; k < length; k += Depth)
        {
            nint depth = Math.Min(Depth, length - k);
            for (nint j = 0; j < c.Width; j += Width)
            {
                PackedProduct<TLanes, TVector>.PackTransposed(right + j * rightStride + k, rightStride, depth, c.Width - j, slab);
                PackedProduct<TLanes, TVector>.Multiply(left + k, leftStride, slab, depth, sign, new Target(c.First + j, c.Stride, c.Height, c.Width - j, c.Keep || k > 0));
            }
        }
    }

    /// <summary>Packs rows k and on, columns j and on, of the whole matrix. Both are multiples of the slab's width.</summary>
    [MethodImpl(Compile.Inline)]
    private static void PackSymmetric(double* w, nint stride, nint k, nint depth, nint j, nint width, double* slab)
    {
        // The square on the diagonal is first packed as if it lay above, which gets its upper half right.
        nint mirrored = Math.Clamp(j + width - k, 0, depth);
        PackedProduct<TLanes, TVector>.PackTransposed(w + j * stride + k, stride, mirrored, width, slab);
        PackedProduct<TLanes, TVector>.Pack(w + (k + mirrored) * stride + j, stride, depth - mirrored, width, slab + mirrored * Width);
        if (j < k || j >= k + depth)
            return;

        for (nint i = 1; i < width; i++)
        {
            double* source = w + (j + i) * stride + j, row = slab + (j + i - k) * Width;
            TLanes.StoreFirst(row, i, TLanes.LoadFirst(source, i));
            TLanes.StoreFirst(row + TLanes.Count, i - TLanes.Count, TLanes.LoadFirst(source + TLanes.Count, i - TLanes.Count));
        }
    }

    /// <summary>Solves each row below the factored square at the corner against it, one row to a lane.</summary>
    [MethodImpl(Compile.Kernel)]
    private static void SolveBelow(double* corner, nint stride, nint height)
    {
        TVector* memory = stackalloc TVector[Width + 1];
        double* columns = Tiles<TLanes, TVector>.Align(memory);
        for (nint i = Width; i < height; i += TLanes.Count)
        {
            double* strip = corner + i * stride;
            for (nint j = 0; j < Width; j += TLanes.Count)
                Tiles<TLanes, TVector>.LoadColumns(strip + j, stride, height - i, TLanes.Count, columns + j * TLanes.Count, TLanes.Count);

            for (nint j = 0; j < Width; j += 2)
            {
                double* upper = corner + j * stride, lower = upper + stride, column = columns + j * TLanes.Count;
                TVector upperSum = default, lowerSum = default;
                for (nint k = 0; k < j; k++)
                {
                    TVector solved = TLanes.Load(columns + k * TLanes.Count);
                    upperSum = TLanes.MultiplyAdd(solved, TLanes.Broadcast(upper[k]), upperSum);
                    lowerSum = TLanes.MultiplyAdd(solved, TLanes.Broadcast(lower[k]), lowerSum);
                }

                TVector first = TLanes.Multiply(TLanes.Subtract(TLanes.Load(column), upperSum), TLanes.Broadcast(1 / upper[j]));
                lowerSum = TLanes.MultiplyAdd(first, TLanes.Broadcast(lower[j]), lowerSum);
                TLanes.Store(column, first);
                TLanes.Store(column + TLanes.Count, TLanes.Multiply(TLanes.Subtract(TLanes.Load(column + TLanes.Count), lowerSum), TLanes.Broadcast(1 / lower[j + 1])));
            }

            for (nint j = 0; j < Width; j += TLanes.Count)
                Tiles<TLanes, TVector>.StoreColumns(columns + j * TLanes.Count, strip + j, stride, height - i, TLanes.Count);
        }
    }
}
