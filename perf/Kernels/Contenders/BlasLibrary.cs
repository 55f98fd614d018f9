using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using GradientSampling.Interop;
using GradientSampling.Kernels;

namespace GradientSampling.Perf;

/// <summary>The kernels as calls to a BLAS, on the same memory as ours. <see cref="BlasAlgebra"/> explains the integers.</summary>
internal sealed unsafe class BlasLibrary(string name, nint library) : Contender(name)
{
    public const string MklTitle = "MKL", OpenBlasTitle = "OpenBLAS";

    private const string OpenBlasVariable = "GRADSAMP_OPENBLAS_PATH";
    private const int RowMajor = BlasAlgebra.RowMajor, Lower = BlasAlgebra.Lower;

    private readonly nint _gemv = NativeLibrary.GetExport(library, "cblas_dgemv");
    private readonly nint _symv = NativeLibrary.GetExport(library, "cblas_dsymv");
    private readonly nint _syr2 = NativeLibrary.GetExport(library, "cblas_dsyr2");
    private readonly nint _syr2k = NativeLibrary.GetExport(library, "cblas_dsyr2k");

    public override IDenseAlgebra Algebra { get; } = new BlasAlgebra(library);

    /// <param name="note">The library's version, or why there is none.</param>
    public static BlasLibrary? LoadMkl(out string note)
    {
        if (!Mkl.TryLoad(out IDenseAlgebra? algebra, out string? reason))
        {
            note = $"MKL is left out: {reason}";
            return null;
        }

        const int Capacity = 256;
        nint library = ((MklAlgebra)algebra).Library;
        byte* version = stackalloc byte[Capacity + 1];
        ((delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "MKL_Set_Num_Threads"))(1);
        ((delegate* unmanaged<byte*, int, void>)NativeLibrary.GetExport(library, "MKL_Get_Version_String"))(version, Capacity);
        note = Marshal.PtrToStringUTF8((nint)version)!.Split("Product")[0].Trim(' ', '-') + ".";
        return new(MklTitle, library);
    }

    /// <inheritdoc cref="LoadMkl"/>
    public static BlasLibrary? LoadOpenBlas(out string note)
    {
        // OpenBLAS takes a slower kernel on a processor newer than itself, or if the environment says so. It reads these as it loads.
        SetForThisProcess("OPENBLAS_NUM_THREADS\0"u8, "1\0"u8);
        if (Simd.Use256)
            SetForThisProcess("OPENBLAS_CORETYPE\0"u8, Simd.Use512 ? "SkylakeX\0"u8 : "Haswell\0"u8);
        string file = Path.Join(Environment.GetEnvironmentVariable(OpenBlasVariable), "libopenblas.so.0");
        if (!NativeLibrary.TryLoad(file, out nint library))
        {
            note = $"OpenBLAS is left out: {file} was not found. Install it, or name its folder in {OpenBlasVariable}.";
            return null;
        }

        string? Ask(string question) => Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)NativeLibrary.GetExport(library, question))());
        ((delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "openblas_set_num_threads"))(1);
        note = $"{string.Join(' ', Ask("openblas_get_config")!.Split(' ').Take(2))} with its {Ask("openblas_get_corename")} kernels.";
        return new(OpenBlasTitle, library);
    }

    public override void Dots(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result) => Gemv(BlasAlgebra.AsItIs, rows, x, result);

    public override void Combine(ReadOnlySpan2D<double> rows, ReadOnlySpan<double> weights, Span<double> result) => Gemv(BlasAlgebra.Transposed, rows, weights, result);

    public override void Multiply(ReadOnlySpan2D<double> w, ReadOnlySpan<double> x, Span<double> result)
    {
        var symv = (delegate* unmanaged<int, int, long, double, double*, long, double*, long, double, double*, long, void>)_symv;
        fixed (double* a = &w.DangerousGetReference(), px = x, y = result)
            symv(RowMajor, Lower, w.Height, 1, a, w.Stride(), px, 1, 0, y, 1);
    }

    public override void Fold(Span2D<double> w, ReadOnlySpan2D<double> s, ReadOnlySpan2D<double> u)
    {
        var syr2k = (delegate* unmanaged<int, int, int, long, long, double, double*, long, double*, long, double, double*, long, void>)_syr2k;
        fixed (double* a = &s.DangerousGetReference(), b = &u.DangerousGetReference(), c = &w.DangerousGetReference())
            syr2k(RowMajor, Lower, BlasAlgebra.Transposed, w.Height, s.Height, 1, a, s.Stride(), b, u.Stride(), 1, c, w.Stride());
    }

    public override void UpdateAndMultiply(Span2D<double> w, ReadOnlySpan<double> s, ReadOnlySpan<double> u, ReadOnlySpan<double> x, Span<double> result)
    {
        var syr2 = (delegate* unmanaged<int, int, long, double, double*, long, double*, long, double*, long, void>)_syr2;
        fixed (double* a = &w.DangerousGetReference(), ps = s, pu = u)
            syr2(RowMajor, Lower, w.Height, 1, ps, 1, pu, 1, a, w.Stride());
        Multiply(w, x, result);
    }

    // .NET keeps its own copy of the environment, which native code does not see.
    private static void SetForThisProcess(ReadOnlySpan<byte> variable, ReadOnlySpan<byte> value)
    {
        if (!NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "setenv", out nint set))
            return;

        fixed (byte* pVariable = variable, pValue = value)
            ((delegate* unmanaged<byte*, byte*, int, int>)set)(pVariable, pValue, 1);
    }

    private void Gemv(int form, ReadOnlySpan2D<double> rows, ReadOnlySpan<double> x, Span<double> result)
    {
        var gemv = (delegate* unmanaged<int, int, long, long, double, double*, long, double*, long, double, double*, long, void>)_gemv;
        fixed (double* a = &rows.DangerousGetReference(), px = x, y = result)
            gemv(RowMajor, form, rows.Height, rows.Width, 1, a, rows.Stride(), px, 1, 0, y, 1);
    }
}
