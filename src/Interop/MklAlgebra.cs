using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>The block operations on MKL, each on the calling thread alone, whatever the host's own calls use.</summary>
internal sealed unsafe class MklAlgebra(nint library) : IDenseAlgebra
{
    public const string SetLocalThreads = "MKL_Set_Num_Threads_Local";

    private readonly BlasAlgebra _blas = new(library);
    private readonly nint _setLocalThreads = NativeLibrary.GetExport(library, SetLocalThreads);

    /// <summary>The loaded dispatcher, which stays for the life of the process.</summary>
    public nint Library => library;

    [MethodImpl(Compile.Kernel)]
    public void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan2D<double> rows, Span2D<double> results)
    {
        using OneThread scope = new(_setLocalThreads);
        _blas.Multiply(w, rows, results);
    }

    [MethodImpl(Compile.Kernel)]
    public void Gram(ReadOnlySpan2D<double> left, ReadOnlySpan2D<double> right, Span2D<double> result)
    {
        using OneThread scope = new(_setLocalThreads);
        _blas.Gram(left, right, result);
    }

    [MethodImpl(Compile.Kernel)]
    public int Factor(Span2D<double> matrix)
    {
        using OneThread scope = new(_setLocalThreads);
        return _blas.Factor(matrix);
    }

    /// <summary>Sets this thread's count to one, and gives the host's back afterwards.</summary>
    private readonly ref struct OneThread(nint setter)
    {
        private readonly int _hostsCount = Exchange(setter, 1);

        public void Dispose() => Exchange(setter, _hostsCount);

        [MethodImpl(Compile.Kernel)]
        private static int Exchange(nint setter, int count) => ((delegate* unmanaged<int, int>)setter)(count);
    }
}
