using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="Cholesky"/> at one width.</summary>
internal static unsafe class CholeskyKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // How many rotations a deletion keeps on the stack.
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
                PanelKernels<TLanes, TVector>.AddFour(rows, -za, -zb, -zc, -zd, z, i);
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
        fixed (double* first = &factor.DangerousGetReference())
        {
            for (nint i = index; index > 0 && i < size; i++)
                Copy(first + (i + 1) * stride, first + i * stride, index);

            // Each later row moves up with one entry too many, which rotations of neighbouring columns remove.
            for (nint start = index; start < size; start += RotationsPerPass)
                RotateRowsUp(first + start * stride + start, stride, size - start, rotations);
        }
    }

    // Gill, Golub, Murray and Saunders (1974): the factor of I + weight p p' has scales[j] on its diagonal, and p[i] shears[j] below.
    [MethodImpl(Compile.Kernel)]
    public static void Modify(Span2D<double> factor, ReadOnlySpan<double> p, double weight, double growth, Span<double> scratch)
    {
        Shape.Require(factor.Height == p.Length && factor.Width == p.Length && scratch.Length >= 2 * p.Length);
        nint stride = factor.Stride(), n = p.Length;
        fixed (double* first = &factor.DangerousGetReference(), vector = p, scales = scratch)
        {
            // The running sum starts from the end at which no term cancels.
            double* shears = scales + n;
            double sum = weight > 0 ? 1 / weight : growth / weight;
            for (nint k = 0; k < n; k++)
            {
                nint j = weight > 0 ? k : n - 1 - k;
                double square = vector[j] * vector[j], before = weight > 0 ? sum : sum - square, after = weight > 0 ? sum + square : sum;
                double inverse = 1 / after;
                scales[j] = Math.Sqrt(after / before);
                shears[j] = vector[j] * inverse * scales[j];
                sum = weight > 0 ? after : before;
            }

            ShearRows(first, stride, n, vector, scales, shears);
        }
    }

    [MethodImpl(Compile.Kernel)]
    public static void MultiplyUpper(ReadOnlySpan2D<double> factor, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(factor.Height == x.Length && factor.Width == x.Length && result.Length == x.Length);
        nint stride = factor.Stride(), i = 0, n = x.Length;
        fixed (double* first = &factor.DangerousGetReference(), px = x, y = result)
        {
            for (; i + 4 <= n; i += 4)
            {
                FourRows rows = new(first + i * stride, stride, 4);
                double a = px[i], b = px[i + 1], c = px[i + 2], d = px[i + 3];
                PanelKernels<TLanes, TVector>.AddFour(rows, a, b, c, d, y, i);
                y[i] = rows.A[i] * a + rows.B[i] * b + rows.C[i] * c + rows.D[i] * d;
                y[i + 1] = rows.B[i + 1] * b + rows.C[i + 1] * c + rows.D[i + 1] * d;
                y[i + 2] = rows.C[i + 2] * c + rows.D[i + 2] * d;
                y[i + 3] = rows.D[i + 3] * d;
            }

            for (; i < n; i++)
            {
                y[i] = 0;
                for (nint j = 0; j <= i; j++)
                    y[j] += first[i * stride + j] * px[i];
            }
        }
    }

    /// <summary>A row is one serial chain from its diagonal leftwards, so the lanes take a strip of rows where all of them are full.</summary>
    [MethodImpl(Compile.Kernel)]
    private static void ShearRows(double* factor, nint stride, nint height, double* p, double* scales, double* shears)
    {
        double* tails = stackalloc double[TLanes.Count];
        for (nint top = 0; top < height; top += TLanes.Count)
        {
            nint bottom = Math.Min(top + TLanes.Count, height), full = bottom - top == TLanes.Count ? top & -4 : 0;
            for (nint i = top; i < bottom; i++)
            {
                double* row = factor + i * stride;
                double tail = 0;
                for (nint j = i; j >= full; j--)
                    (row[j], tail) = (double.MultiplyAddEstimate(shears[j], tail, scales[j] * row[j]), double.MultiplyAddEstimate(row[j], p[j], tail));
                tails[i - top] = tail;
            }

            TVector sums = TLanes.Load(tails);
            for (nint j = full - 4; j >= 0; j -= 4)
            {
                double* corner = factor + top * stride + j;
                TLanes.LoadColumns(corner, stride, out TVector a, out TVector b, out TVector c, out TVector d);
                d = Shear(d, ref sums, p[j + 3], scales[j + 3], shears[j + 3]);
                c = Shear(c, ref sums, p[j + 2], scales[j + 2], shears[j + 2]);
                b = Shear(b, ref sums, p[j + 1], scales[j + 1], shears[j + 1]);
                a = Shear(a, ref sums, p[j], scales[j], shears[j]);
                TLanes.StoreColumns(corner, stride, a, b, c, d);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private static TVector Shear(TVector column, ref TVector tails, double p, double scale, double shear)
    {
        TVector sheared = TLanes.MultiplyAdd(TLanes.Broadcast(shear), tails, TLanes.Multiply(TLanes.Broadcast(scale), column));
        tails = TLanes.MultiplyAdd(column, TLanes.Broadcast(p), tails);
        return sheared;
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
    private static void Copy(double* source, double* destination, nint n)
    {
        nint j = 0;
        for (; j + TLanes.Count <= n; j += TLanes.Count)
            TLanes.Store(destination + j, TLanes.Load(source + j));
        if (j < n)
            TLanes.StoreFirst(destination + j, n - j, TLanes.LoadFirst(source + j, n - j));
    }

    /// <summary>
    /// One pass of a deletion: each row below the corner is rotated into the row above it. A row is one serial
    /// chain, so the lanes take a strip of rows, as far as the rotations that earlier strips have found.
    /// </summary>
    [MethodImpl(Compile.Kernel)]
    private static void RotateRowsUp(double* corner, nint stride, nint height, Rotation* rotations)
    {
        double* carried = stackalloc double[TLanes.Count];

        // The short strip goes first, where the rows are short too.
        for (nint top = 0, bottom = (height - 1) % TLanes.Count + 1; top < height; top = bottom, bottom += TLanes.Count)
        {
            nint done = Math.Min(top, RotationsPerPass) & -4;
            if (done > 0)
                RotateStripUp(corner + top * stride, stride, done, rotations, carried);
            for (nint i = top; i < bottom; i++)
            {
                double* row = corner + i * stride, source = row + stride;
                double a = done > 0 ? carried[i - top] : source[0];
                nint j = done;
                for (nint end = Math.Min(i, RotationsPerPass); j < end; j++)
                    row[j] = rotations[j].Apply(ref a, source[j + 1]);

                // A row that outlasts the pass leaves its carried entry where the next pass starts.
                if (j == RotationsPerPass)
                    source[j] = a;
                else
                    row[j] = (rotations[j] = Rotation.ThatRemoves(source[j + 1], a)).Apply(ref a, source[j + 1]);
            }
        }
    }

    [MethodImpl(Compile.Kernel)]
    private static void RotateStripUp(double* strip, nint stride, nint width, Rotation* rotations, double* carriedOut)
    {
        TLanes.LoadColumns(strip + stride, stride, out TVector carried, out _, out _, out _);
        for (double* end = strip + width; strip < end; strip += 4, rotations += 4)
        {
            TLanes.LoadColumns(strip + stride + 1, stride, out TVector a, out TVector b, out TVector c, out TVector d);
            a = rotations[0].Apply<TLanes, TVector>(ref carried, a);
            b = rotations[1].Apply<TLanes, TVector>(ref carried, b);
            c = rotations[2].Apply<TLanes, TVector>(ref carried, c);
            d = rotations[3].Apply<TLanes, TVector>(ref carried, d);
            TLanes.StoreColumns(strip, stride, a, b, c, d);
        }

        TLanes.Store(carriedOut, carried);
    }
}
