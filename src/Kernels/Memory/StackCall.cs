using System.Runtime.CompilerServices;

namespace GradientSampling.Kernels;

/// <summary>Says how a <see cref="StackCall"/> calls its target.</summary>
internal interface ICaller<TTarget>
    where TTarget : allows ref struct
{
    static abstract double Call(ref TTarget target, ReadOnlySpan<double> input, Span<double> output);
}

/// <summary>A delegate to a local variable, which may be a ref struct. It allocates nothing, and must not outlive the variable.</summary>
internal readonly unsafe struct StackCall
{
    private readonly void* _target;
    private readonly delegate*<void*, ReadOnlySpan<double>, Span<double>, double> _call;

    private StackCall(void* target, delegate*<void*, ReadOnlySpan<double>, Span<double>, double> call)
    {
        _target = target;
        _call = call;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static StackCall To<TTarget, TCaller>(ref TTarget local)
        where TTarget : allows ref struct
        where TCaller : struct, ICaller<TTarget> => new(Unsafe.AsPointer(ref local), &Call<TTarget, TCaller>);

    [MethodImpl(Compile.Inline)]
    public double Invoke(ReadOnlySpan<double> input, Span<double> output) => _call(_target, input, output);

    private static double Call<TTarget, TCaller>(void* target, ReadOnlySpan<double> input, Span<double> output)
        where TTarget : allows ref struct
        where TCaller : struct, ICaller<TTarget> => TCaller.Call(ref Unsafe.AsRef<TTarget>(target), input, output);
}
