using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>Four lanes. Needs AVX2.</summary>
internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Count => Vector256<double>.Count;

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    public static void Store(double* destination, Vector256<double> value) => Vector256.Store(value, destination);

    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;

    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(a, b, addend);

    public static Vector256<double> Abs(Vector256<double> value) => Vector256.Abs(value);

    public static Vector256<double> Max(Vector256<double> a, Vector256<double> b) => Vector256.Max(a, b);

    public static Vector256<double> Min(Vector256<double> a, Vector256<double> b) => Vector256.Min(a, b);

    public static double Sum(Vector256<double> value) => Vector256.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector256<double> LoadFirst(double* source, nint count) => Avx.MaskLoad(source, Below(count));

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector256<double> value) =>
        Avx.MaskStore(destination, Below(count), value);

    [MethodImpl(Compile.Inline)]
    private static Vector256<double> Below(nint count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
