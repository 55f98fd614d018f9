using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="Cholesky"/> at one width.</summary>
internal static unsafe class CholeskyKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    [MethodImpl(Compile.Kernel)]
    public static void SolveLower(ReadOnlySpan2D<double> factor, Span<double> b)
    {
        Shape.Require(factor.Height == b.Length);
        for (int i = 0; i < b.Length; i++)
            b[i] = (b[i] - VectorKernels<TLanes, TVector>.Dot(factor.GetRowSpan(i)[..i], b[..i])) / factor[i, i];
    }

    [MethodImpl(Compile.Kernel)]
    public static void SolveUpper(ReadOnlySpan2D<double> factor, Span<double> b)
    {
        Shape.Require(factor.Height == b.Length);
        for (int i = b.Length - 1; i >= 0; i--)
        {
            b[i] /= factor[i, i];
            VectorKernels<TLanes, TVector>.AddScaled(b[..i], -b[i], factor.GetRowSpan(i)[..i], b[..i]);
        }
    }

    [MethodImpl(Compile.Kernel)]
    public static double Append(Span2D<double> factor)
    {
        int k = factor.Height - 1;
        Span<double> row = factor.GetRowSpan(k)[..k];
        SolveLower(factor.Slice(0, 0, k, k), row);
        double pivot = factor[k, k] - VectorKernels<TLanes, TVector>.Dot(row, row);
        factor[k, k] = Math.Sqrt(Math.Max(pivot, 0));
        return pivot;
    }

    [MethodImpl(Compile.Kernel)]
    public static void Delete(Span2D<double> factor, int index)
    {
        int last = factor.Height - 1;
        for (int i = index; i < last; i++)
            factor.GetRowSpan(i + 1)[..(i + 2)].CopyTo(factor.GetRowSpan(i));
        for (int j = index; j < last; j++)
        {
            double radius = double.Hypot(factor[j, j], factor[j, j + 1]);
            double cos = factor[j, j] / radius, sin = factor[j, j + 1] / radius;
            for (int i = j; i < last; i++)
                (factor[i, j], factor[i, j + 1]) = (cos * factor[i, j] + sin * factor[i, j + 1], cos * factor[i, j + 1] - sin * factor[i, j]);
        }
    }
}
