using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary><see cref="Panels"/> at one width.</summary>
internal static unsafe class PanelKernels<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    [MethodImpl(Compile.Kernel)]
    public static void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(rows.Height == result.Length && (rows.Width == x.Length || rows.Height == 0));
        for (int k = 0; k < rows.Height; k++)
            result[k] = VectorKernels<TLanes, TVector>.Dot(rows.GetRowSpan(k), x);
    }

    [MethodImpl(Compile.Inline)]
    public static void Combine(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        AddCombination(rows, weights, result);
    }

    [MethodImpl(Compile.Kernel)]
    public static void AddCombination(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result)
    {
        Shape.Require(rows.Height == weights.Length);
        for (int k = 0; k < rows.Height; k++)
            VectorKernels<TLanes, TVector>.AddScaled(result, weights[k], rows.GetRowSpan(k), result);
    }

    [MethodImpl(Compile.Kernel)]
    public static void AddPairProducts(ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        Shape.Require(s.Height == u.Height);
        for (int k = 0; k < s.Height; k++)
        {
            ReadOnlySpan<double> sk = s.GetRowSpan(k), uk = u.GetRowSpan(k);
            VectorKernels<TLanes, TVector>.AddScaled(result, VectorKernels<TLanes, TVector>.Dot(uk, x), sk, result);
            VectorKernels<TLanes, TVector>.AddScaled(result, VectorKernels<TLanes, TVector>.Dot(sk, x), uk, result);
        }
    }
}
