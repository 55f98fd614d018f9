using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace GradientSampling.Kernels;

/// <summary>The shape rules of <see cref="IDenseAlgebra"/>. Each check throws if they are broken, and says whether there is anything to compute.</summary>
internal static class DenseShape
{
    [MethodImpl(Compile.Inline)]
    public static bool CheckWithRows(in ReadOnlySpan2D<double> w, in ReadOnlySpan2D<double> first, in ReadOnlySpan2D<double> second)
    {
        int n = w.Height;
        Shape.Require(w.Width == n && first.Height == second.Height && (first.Height == 0 || (first.Width == n && second.Width == n)));
        return n > 0 && first.Height > 0;
    }

    [MethodImpl(Compile.Inline)]
    public static bool CheckGram(in ReadOnlySpan2D<double> left, in ReadOnlySpan2D<double> right, in ReadOnlySpan2D<double> result)
    {
        bool hasWork = left.Height > 0 && right.Height > 0;
        Shape.Require(hasWork ? left.Width == right.Width && result.Height == left.Height && result.Width == right.Height : result.IsEmpty);
        return hasWork;
    }

    [MethodImpl(Compile.Inline)]
    public static bool CheckSquare(in ReadOnlySpan2D<double> matrix)
    {
        Shape.Require(matrix.Height == matrix.Width);
        return matrix.Height > 0;
    }
}
