using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace GradientSampling.Kernels;

/// <summary>Eight lanes. Needs AVX-512.</summary>
internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static void Store(double* destination, Vector512<double> value) => Vector512.Store(value, destination);

    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);

    public static Vector512<double> Abs(Vector512<double> value) => Vector512.Abs(value);

    public static Vector512<double> Max(Vector512<double> a, Vector512<double> b) => Vector512.Max(a, b);

    public static Vector512<double> Min(Vector512<double> a, Vector512<double> b) => Vector512.Min(a, b);

    public static double Sum(Vector512<double> value) => Vector512.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector512<double> LoadFirst(double* source, nint count) =>
        Avx512F.MaskLoad(source, Below(count), Vector512<double>.Zero);

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector512<double> value) =>
        Avx512F.MaskStore(destination, Below(count), value);

    [MethodImpl(Compile.Inline)]
    private static Vector512<double> Below(nint count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
