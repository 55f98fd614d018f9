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

    public static Vector<double> Abs(Vector<double> value) => Vector.Abs(value);

    public static Vector<double> Max(Vector<double> a, Vector<double> b) => Vector.Max(a, b);

    public static Vector<double> Min(Vector<double> a, Vector<double> b) => Vector.Min(a, b);

    public static double Sum(Vector<double> value) => Vector.Sum(value);

    [MethodImpl(Compile.Inline)]
    public static Vector<double> LoadFirst(double* source, nint count)
    {
        if (count >= Count)
            return Load(source);

        Vector<double> value = default;
        for (int i = 0; i < Count - 1 && i < count; i++)
            value = value.WithElement(i, source[i]);
        return value;
    }

    [MethodImpl(Compile.Inline)]
    public static void StoreFirst(double* destination, nint count, Vector<double> value)
    {
        for (int i = 0; i < Count && i < count; i++)
            destination[i] = value[i];
    }
}
