using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>Four rows, mostly evenly spaced. Where fewer are left the last repeats, so that one loop serves every height.</summary>
internal readonly unsafe struct FourRows
{
    public readonly double* A, B, C, D;

    [MethodImpl(Compile.Inline)]
    public FourRows(double* first, nint stride, nint rowsLeft)
    {
        // Assigning a field from a branch would keep the whole struct out of registers.
        double* b = rowsLeft > 1 ? first + stride : first;
        double* c = rowsLeft > 2 ? b + stride : b;
        double* d = rowsLeft > 3 ? c + stride : c;
        A = first;
        B = b;
        C = c;
        D = d;
    }

    [MethodImpl(Compile.Inline)]
    public FourRows(double* a, double* b, double* c, double* d)
    {
        A = a;
        B = b;
        C = c;
        D = d;
    }
}
