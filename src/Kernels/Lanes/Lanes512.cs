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

    // Magnitudes are ordered as their bits are, with NaN on top.
    [MethodImpl(Compile.Inline)]
    public static Vector512<double> MaxMagnitude(Vector512<double> a, Vector512<double> b) =>
        Vector512.Max(Vector512.Abs(a).AsInt64(), b.AsInt64()).AsDouble();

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
    public static Vector512<double> Sums(Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d, nint first)
    {
        Vector512<double> ab = Avx512F.UnpackLow(a, b) + Avx512F.UnpackHigh(a, b);
        Vector512<double> cd = Avx512F.UnpackLow(c, d) + Avx512F.UnpackHigh(c, d);
        Vector512<double> halves = EvenPairs(ab, cd) + OddPairs(ab, cd);
        Vector512<double> twice = EvenPairs(halves, halves) + OddPairs(halves, halves);
        return twice & Vector512.Equals(Vector512.Create(0L, 0, 0, 0, 4, 4, 4, 4), Vector512.Create((long)first)).AsDouble();
    }

    [MethodImpl(Compile.Inline)]
    public static void Transpose(double* source, nint sourceStride, double* destination, nint destinationStride)
    {
        TransposeHalf(source, sourceStride, destination, destinationStride);
        TransposeHalf(source + 4, sourceStride, destination + 4 * destinationStride, destinationStride);
    }

    /// <summary>Eight rows of four become four rows of eight.</summary>
    [MethodImpl(Compile.Inline)]
    private static void TransposeHalf(double* source, nint sourceStride, double* destination, nint destinationStride)
    {
        double* lower = source + 4 * sourceStride;
        Vector512<double> a = Join(source, source + 2 * sourceStride), b = Join(source + sourceStride, source + 3 * sourceStride);
        Vector512<double> c = Join(lower, lower + 2 * sourceStride), d = Join(lower + sourceStride, lower + 3 * sourceStride);
        Vector512<double> evenTop = Avx512F.UnpackLow(a, b), oddTop = Avx512F.UnpackHigh(a, b);
        Vector512<double> evenBottom = Avx512F.UnpackLow(c, d), oddBottom = Avx512F.UnpackHigh(c, d);
        EvenPairs(evenTop, evenBottom).Store(destination);
        EvenPairs(oddTop, oddBottom).Store(destination + destinationStride);
        OddPairs(evenTop, evenBottom).Store(destination + 2 * destinationStride);
        OddPairs(oddTop, oddBottom).Store(destination + 3 * destinationStride);
    }

    [MethodImpl(Compile.Inline)]
    private static Vector512<double> Join(double* lower, double* upper) => Vector512.Create(Vector256.Load(lower), Vector256.Load(upper));

    private static Vector512<double> EvenPairs(Vector512<double> a, Vector512<double> b) => Avx512F.Shuffle4x128(a, b, 0b10_00_10_00);

    private static Vector512<double> OddPairs(Vector512<double> a, Vector512<double> b) => Avx512F.Shuffle4x128(a, b, 0b11_01_11_01);

    [MethodImpl(Compile.Inline)]
    private static Vector512<double> Below(nint count) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)count)).AsDouble();
}
