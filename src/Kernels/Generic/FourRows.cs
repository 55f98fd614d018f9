using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>Four consecutive rows. Where fewer are left the last repeats, so that one loop serves every height.</summary>
internal readonly unsafe struct FourRows
{
    public readonly double* A, B, C, D;

    [MethodImpl(Compile.Inline)]
    public FourRows(double* first, nint stride, nint rowsLeft)
    {
        A = first;
        B = rowsLeft > 1 ? A + stride : A;
        C = rowsLeft > 2 ? B + stride : B;
        D = rowsLeft > 3 ? C + stride : C;
    }
}
