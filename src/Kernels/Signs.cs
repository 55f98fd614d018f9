using System.Numerics;
using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>Chooses by the sign of each entry, without the branches that residuals would mispredict.</summary>
internal static class Signs
{
    /// <summary>result[i] = <paramref name="below"/> where x[i] &lt; 0, and <paramref name="otherwise"/> elsewhere.</summary>
    /// <returns>Whether any x[i] is zero.</returns>
    [MethodImpl(Compile.Kernel)]
    public static bool Choose(ReadOnlySpan<double> x, double below, double otherwise, Span<double> result)
    {
        Shape.Require(x.Length == result.Length);
        Vector<double> belows = new(below), others = new(otherwise);
        Vector<long> zeros = default;
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> entries = new(x[i..]);
            zeros |= Vector.Equals(entries, Vector<double>.Zero);
            Vector.ConditionalSelect(Vector.LessThan(entries, Vector<double>.Zero), belows, others).CopyTo(result[i..]);
        }

        bool hasZero = zeros != Vector<long>.Zero;
        for (; i < x.Length; i++)
        {
            hasZero |= x[i] == 0;
            result[i] = x[i] < 0 ? below : otherwise;
        }

        return hasZero;
    }
}
