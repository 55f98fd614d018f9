using static GradientSampling.Kernels.Tests.Cases;

namespace GradientSampling.Kernels.Tests;

public sealed class StackCallTests
{
    [Fact]
    public void CallsTheVariableItselfAndNotACopy()
    {
        Scaler scaler = new([2]);
        var call = StackCall.To<Scaler, ScalerCaller>(ref scaler);
        double[] output = new double[2];

        Assert.Equal(1, call.Invoke([3, 4], output));
        Assert.Equal(2, call.Invoke([5, 6], output));

        Assert.Equal([10, 12], output);
        Assert.Equal(2, scaler.Calls);
    }

    [Fact]
    public void FollowsAnObjectThatTheCollectorMoves()
    {
        List<double> list = [7];
        var call = StackCall.To<List<double>, FirstEntry>(ref list);

        GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
        list[0] = 8;

        Assert.Equal(8, call.Invoke([], []));
    }

    [Fact]
    public void LetsAnExceptionThrough() => Assert.Throws<ArgumentOutOfRangeException>(() =>
    {
        List<double> empty = [];
        StackCall.To<List<double>, FirstEntry>(ref empty).Invoke([], []);
    });

    [Fact]
    public void AllocatesNothing()
    {
        double[] x = [1];
        AssertAllocatesNothing(() =>
        {
            Scaler scaler = new(x);
            StackCall.To<Scaler, ScalerCaller>(ref scaler).Invoke(x, x);
        });
    }

    private ref struct Scaler(ReadOnlySpan<double> factor)
    {
        private readonly ReadOnlySpan<double> _factor = factor;

        public int Calls { get; private set; }

        public double Scale(ReadOnlySpan<double> input, Span<double> output)
        {
            Vectors.Scale(_factor[0], input, output);
            return ++Calls;
        }
    }

    private readonly struct ScalerCaller : ICaller<Scaler>
    {
        public static double Call(ref Scaler target, ReadOnlySpan<double> input, Span<double> output) => target.Scale(input, output);
    }

    private readonly struct FirstEntry : ICaller<List<double>>
    {
        public static double Call(ref List<double> target, ReadOnlySpan<double> input, Span<double> output) => target[0];
    }
}
