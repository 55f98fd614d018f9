using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="Cholesky"/> at one width.</summary>
internal static unsafe class CholeskyKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // How many rotations a deletion keeps on the stack. A multiple of every vector width.
    private const int RotationsPerPass = 512;

    [MethodImpl(Compile.Inline)]
    public static void SolveLower(ReadOnlySpan2D<double> factor, Span<double> b)
    {
        Shape.Require(factor.Height == b.Length && factor.Width == b.Length);
        fixed (double* first = &factor.DangerousGetReference(), z = b)
            SolveLower(first, factor.Stride(), z, b.Length);
    }

    [MethodImpl(Compile.Kernel)]
    public static void SolveUpper(ReadOnlySpan2D<double> factor, Span<double> b)
    {
        Shape.Require(factor.Height == b.Length && factor.Width == b.Length);
        nint stride = factor.Stride(), i = b.Length;
        fixed (double* first = &factor.DangerousGetReference(), z = b)
        {
            while (i >= 4)
            {
                i -= 4;
                FourRows rows = new(first + i * stride, stride, 4);
                double zd = z[i + 3] * (1 / rows.D[i + 3]);
                double zc = (z[i + 2] - rows.D[i + 2] * zd) * (1 / rows.C[i + 2]);
                double zb = (z[i + 1] - rows.D[i + 1] * zd - rows.C[i + 1] * zc) * (1 / rows.B[i + 1]);
                double za = (z[i] - rows.D[i] * zd - rows.C[i] * zc - rows.B[i] * zb) * (1 / rows.A[i]);
                SubtractFour(rows, TLanes.Broadcast(-za), TLanes.Broadcast(-zb), TLanes.Broadcast(-zc), TLanes.Broadcast(-zd), z, i);
                (z[i], z[i + 1], z[i + 2], z[i + 3]) = (za, zb, zc, zd);
            }

            while (--i >= 0)
            {
                double* row = first + i * stride;
                double zi = z[i] *= 1 / row[i];
                for (nint j = 0; j < i; j++)
                    z[j] -= row[j] * zi;
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    public static double Append(Span2D<double> factor)
    {
        Shape.Require(factor.Height > 0 && factor.Width == factor.Height);
        fixed (double* first = &factor.DangerousGetReference())
            return Append(first, factor.Stride(), factor.Height - 1);
    }

    [MethodImpl(Compile.Kernel)]
    public static double Append(double* factor, nint stride, nint k)
    {
        double* row = factor + k * stride;
        double pivot = row[k] - SolveLower(factor, stride, row, k);
        row[k] = Math.Sqrt(Math.Max(pivot, 0));
        return pivot;
    }

    [MethodImpl(Compile.Kernel)]
    public static void Delete(Span2D<double> factor, int index)
    {
        Shape.Require((uint)index < (uint)factor.Height && factor.Width == factor.Height);
        nint stride = factor.Stride(), size = factor.Height - 1;
        Rotation* rotations = stackalloc Rotation[RotationsPerPass];
        TVector* memory = stackalloc TVector[TLanes.Count + 1];
        fixed (double* first = &factor.DangerousGetReference())
        {
            // Without its row the factor has one entry too many in each later row, which rotations of columns remove.
            for (nint start = index; start < size; start += RotationsPerPass)
            {
                for (nint i = start; i < size; i += TLanes.Count)
                {
                    nint height = Math.Min(TLanes.Count, size - i);
                    if (start == index)
                        MoveRowsUp(first, stride, i, height);
                    RotateStrip(first + i * stride + start, stride, height, i - start, rotations, Tiles<TLanes, TVector>.Align(memory));
                }
            }
        }
    }

    /// <returns>The squared norm of the solution.</returns>
    [MethodImpl(Compile.Kernel)]
    private static double SolveLower(double* factor, nint stride, double* z, nint n)
    {
        // Reciprocals keep the slow divisions out of the chain from each unknown to the next.
        double squares = 0;
        nint i = 0;
        for (; i < (n & 3); i++)
        {
            double* row = factor + i * stride;
            double rest = z[i];
            for (nint j = 0; j < i; j++)
                rest -= row[j] * z[j];
            z[i] = rest *= 1 / row[i];
            squares += rest * rest;
        }

        for (; i < n; i += 4)
        {
            FourRows rows = new(factor + i * stride, stride, 4);
            PanelKernels<TLanes, TVector>.DotFour(rows, z, i, out TVector a, out TVector b, out TVector c, out TVector d);
            double za = (z[i] - TLanes.Sum(a)) * (1 / rows.A[i]);
            double zb = (z[i + 1] - TLanes.Sum(b) - rows.B[i] * za) * (1 / rows.B[i + 1]);
            double zc = (z[i + 2] - TLanes.Sum(c) - rows.C[i] * za - rows.C[i + 1] * zb) * (1 / rows.C[i + 2]);
            double zd = (z[i + 3] - TLanes.Sum(d) - rows.D[i] * za - rows.D[i + 1] * zb - rows.D[i + 2] * zc) * (1 / rows.D[i + 3]);
            (z[i], z[i + 1], z[i + 2], z[i + 3]) = (za, zb, zc, zd);
            squares += za * za + zb * zb + zc * zc + zd * zd;
        }

        return squares;
    }

    [MethodImpl(Compile.Inline)]
    private static void SubtractFour(FourRows rows, TVector a, TVector b, TVector c, TVector d, double* z, nint n)
    {
        nint j = 0;
        for (; j + TLanes.Count <= n; j += TLanes.Count)
        {
            TVector sum = TLanes.MultiplyAdd(TLanes.Load(rows.C + j), c, TLanes.MultiplyAdd(TLanes.Load(rows.D + j), d, TLanes.Load(z + j)));
            TLanes.Store(z + j, TLanes.MultiplyAdd(TLanes.Load(rows.A + j), a, TLanes.MultiplyAdd(TLanes.Load(rows.B + j), b, sum)));
        }

        if (j < n)
        {
            nint rest = n - j;
            TVector sum = TLanes.MultiplyAdd(TLanes.LoadFirst(rows.C + j, rest), c, TLanes.MultiplyAdd(TLanes.LoadFirst(rows.D + j, rest), d, TLanes.LoadFirst(z + j, rest)));
            TLanes.StoreFirst(z + j, rest, TLanes.MultiplyAdd(TLanes.LoadFirst(rows.A + j, rest), a, TLanes.MultiplyAdd(TLanes.LoadFirst(rows.B + j, rest), b, sum)));
        }
    }

    [MethodImpl(Compile.Inline)]
    private static void MoveRowsUp(double* factor, nint stride, nint first, nint count)
    {
        for (nint i = first; i < first + count; i++)
        {
            double* row = factor + i * stride, next = row + stride;
            nint j = 0;
            for (; j + TLanes.Count <= i + 2; j += TLanes.Count)
                TLanes.Store(row + j, TLanes.Load(next + j));
            TLanes.StoreFirst(row + j, i + 2 - j, TLanes.LoadFirst(next + j, i + 2 - j));
        }
    }

    /// <summary>
    /// Applies one pass of rotations to a strip of rows, and finds those that belong to its own diagonal.
    /// Each row is a serial chain, so the strip is transposed square by square to put one row in each lane.
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    private static void RotateStrip(double* strip, nint stride, nint height, nint diagonal, Rotation* rotations, double* tile)
    {
        for (nint lane = 0; lane < TLanes.Count; lane++)
            tile[lane] = lane < height ? strip[lane * stride] : 0;
        TVector carried = TLanes.Load(tile);

        for (nint j = 0; j <= diagonal && j < RotationsPerPass; j += TLanes.Count)
        {
            nint width = j < diagonal ? TLanes.Count : height;
            Tiles<TLanes, TVector>.LoadColumns(strip + j + 1, stride, height, width, tile, TLanes.Count);
            for (nint m = 0; m < width; m++)
            {
                double* column = tile + m * TLanes.Count;
                TVector next = TLanes.Load(column);
                if (j == diagonal)
                {
                    double excess = column[m];
                    TLanes.Store(column, carried);
                    rotations[j + m] = Rotation.ThatRemoves(excess, column[m]);
                }

                TVector cos = TLanes.Broadcast(rotations[j + m].Cos), sin = TLanes.Broadcast(rotations[j + m].Sin);
                TLanes.Store(column, TLanes.MultiplyAdd(cos, carried, TLanes.Multiply(sin, next)));
                carried = TLanes.MultiplyAdd(TLanes.Subtract(default, sin), carried, TLanes.Multiply(cos, next));
            }

            Tiles<TLanes, TVector>.StoreColumns(tile, strip + j, stride, height, width);
        }

        // The next pass starts from the carried column.
        if (diagonal >= RotationsPerPass)
        {
            TLanes.Store(tile, carried);
            for (nint lane = 0; lane < height; lane++)
                strip[lane * stride + RotationsPerPass] = tile[lane];
        }
    }
}
