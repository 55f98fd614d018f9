using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>
/// The block operations on a loaded BLAS and LAPACK. Its integers may have 32 or 64 bits under the same names.
/// Ours all have 64 and are not negative, which on x86-64 is right for both: an argument has a register or an
/// eight-byte slot to itself, and the low half of an integer in memory comes first.
/// </summary>
internal sealed unsafe class BlasAlgebra(nint library) : IDenseAlgebra
{
    public const int RowMajor = 101, AsItIs = 111, Transposed = 112, Lower = 122, OnTheRight = 142;

    private const string Symm = "cblas_dsymm", Gemm = "cblas_dgemm", Potrf = "dpotrf_";

    private readonly nint _symm = NativeLibrary.GetExport(library, Symm);
    private readonly nint _gemm = NativeLibrary.GetExport(library, Gemm);
    private readonly nint _potrf = NativeLibrary.GetExport(library, Potrf);

    public static string[] Exports => [Symm, Gemm, Potrf];

    [MethodImpl(Compile.Kernel)]
    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        if (!DenseShape.CheckWithRows(w, rows, results))
            return;

        var symm = (delegate* unmanaged<int, int, int, long, long, double, double*, long, double*, long, double, double*, long, void>)_symm;
        fixed (double* a = &w.DangerousGetReference(), b = &rows.DangerousGetReference(), c = &results.DangerousGetReference())
            symm(RowMajor, OnTheRight, Lower, rows.Height, w.Height, 1, a, w.Stride(), b, rows.Stride(), 0, c, results.Stride());
    }

    [MethodImpl(Compile.Kernel)]
    public void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result)
    {
        if (!DenseShape.CheckGram(left, right, result))
            return;

        // BLAS refuses the stride of a row that has no entries.
        if (left.Width == 0)
        {
            result.Clear();
            return;
        }

        var gemm = (delegate* unmanaged<int, int, int, long, long, long, double, double*, long, double*, long, double, double*, long, void>)_gemm;
        fixed (double* a = &left.DangerousGetReference(), b = &right.DangerousGetReference(), c = &result.DangerousGetReference())
            gemm(RowMajor, AsItIs, Transposed, left.Height, right.Height, left.Width, 1, a, left.Stride(), b, right.Stride(), 0, c, result.Stride());
    }

    [MethodImpl(Compile.Kernel)]
    public int Factor(Span2D<double> matrix)
    {
        if (!DenseShape.CheckSquare(matrix))
            return 0;

        // LAPACK stores by columns, so our lower triangle is its upper one. Fortran also takes the letter's length.
        var potrf = (delegate* unmanaged<byte*, long*, double*, long*, long*, nint, void>)_potrf;
        byte upper = (byte)'U';
        long n = matrix.Height, stride = matrix.Stride(), badPivot = 0;
        fixed (double* a = &matrix.DangerousGetReference())
        {
            potrf(&upper, &n, a, &stride, &badPivot, 1);

            // Not every release stops at a NaN.
            int valid = 0;
            while (valid < (badPivot > 0 ? badPivot - 1 : n) && a[valid * (stride + 1)] > 0)
                valid++;
            return valid;
        }
    }
}
