using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="Symmetric"/> at one width.</summary>
internal static unsafe class SymmetricKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    [MethodImpl(Compile.Kernel)]
    public static void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(w.Height == x.Length && result.Length == x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            ReadOnlySpan<double> row = w.GetRowSpan(i);
            result[i] = VectorKernels<TLanes, TVector>.Dot(row[..(i + 1)], x[..(i + 1)]);
            VectorKernels<TLanes, TVector>.AddScaled(result[..i], x[i], row[..i], result[..i]);
        }
    }

    [MethodImpl(Compile.Kernel)]
    public static double QuadraticForm(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x)
    {
        Shape.Require(w.Height == x.Length);
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
            sum += x[i] * (2 * VectorKernels<TLanes, TVector>.Dot(w.GetRowSpan(i)[..i], x[..i]) + w[i, i] * x[i]);
        return sum;
    }

    [MethodImpl(Compile.Kernel)]
    public static void Update(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u)
    {
        Shape.Require(w.Height == s.Length && u.Length == s.Length);
        for (int i = 0; i < s.Length; i++)
        {
            Span<double> row = w.GetRowSpan(i)[..(i + 1)];
            VectorKernels<TLanes, TVector>.AddScaled(row, s[i], u[..(i + 1)], row);
            VectorKernels<TLanes, TVector>.AddScaled(row, u[i], s[..(i + 1)], row);
        }
    }

    [MethodImpl(Compile.Kernel)]
    public static void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        Update(w, s, u);
        Multiply(w, x, result);
    }
}
