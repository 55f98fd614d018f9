using System.Numerics;
using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>As many lanes as <see cref="Vector{T}"/> has. Runs anywhere.</summary>
internal readonly unsafe struct PortableLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    public static Vector<double> Broadcast(double value) => Vector.Create(value);

    public static Vector<double> Load(double* source) => Vector.Load(source);

    public static void Store(double* destination, Vector<double> value) => Vector.Store(value, destination);

    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    public static Vector<double> Subtract(Vector<double> a, Vector<double> b) => a - b;

    public static Vector<double> Multiply(Vector<double> a, Vector<double> b) => a * b;

    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(a, b, addend);

    // Magnitudes are ordered as their bits are, with NaN on top.
    [MethodImpl(Compile.Inline)]
    public static Vector<double> MaxMagnitude(Vector<double> a, Vector<double> b) =>
        Vector.Max(Vector.Abs(a).As<double, long>(), b.As<double, long>()).As<long, double>();

    public static Vector<double> Max(Vector<double> a, Vector<double> b) => Vector.Max(a, b);

    public static Vector<double> Min(Vector<double> a, Vector<double> b) => Vector.Min(a, b);

    public static double Sum(Vector<double> value) => Vector.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector<double> LoadFirst(double* source, nint count) =>
        count >= Count ? Load(source) : count <= 0 ? default : Count == 2 ? Vector.CreateScalar(*source) : LoadEach(source, count);

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector<double> value)
    {
        if (count >= Count)
            Store(destination, value);
        else if (Count > 2)
            StoreEach(destination, count, value);
        else if (count == 1)
            *destination = value.ToScalar();
    }

    [MethodImpl(Compile.Inline)]
    public static Vector<double> Sums(Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d, nint first) =>
        SumInLane(a, first) | SumInLane(b, first + 1) | SumInLane(c, first + 2) | SumInLane(d, first + 3);

    [MethodImpl(Compile.Inline)]
    public static void Transpose(double* source, nint sourceStride, double* destination, nint destinationStride)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
                destination[j * destinationStride + i] = source[i * sourceStride + j];
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<double> SumInLane(Vector<double> value, nint lane) =>
        Vector.Create(Vector.Sum(value)) & Vector.Equals(Vector<long>.Indices, Vector.Create((long)lane)).As<long, double>();

    [MethodImpl(Compile.Kernel)]
    private static Vector<double> LoadEach(double* source, nint count)
    {
        Vector<double> value = default;
        for (int i = 0; i < count; i++)
            value = value.WithElement(i, source[i]);
        return value;
    }

    [MethodImpl(Compile.Kernel)]
    private static void StoreEach(double* destination, nint count, Vector<double> value)
    {
        for (int i = 0; i < count; i++)
            destination[i] = value[i];
    }
}
