using static GradientSampling.Kernels.Tests.Cases;
using static GradientSampling.Kernels.Tests.Reference;

namespace GradientSampling.Kernels.Tests;

public sealed class VectorTests
{
    private readonly Random _random = new(1);

    public static TheoryData<string> Widths => [.. KernelSet.Supported];

    [Theory, MemberData(nameof(Widths))]
    public void MatchScalarLoops(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths)
        {
            double[] x = _random.Integers(n), y = _random.Integers(n);
            foreach (int offset in Offsets)
                AssertMatch(kernels, x, y, offset);
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void NonzerosAreListedUntilTheListIsFull(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        foreach (int n in Lengths)
        {
            double[] x = Tabulate(n, i => _random.Next(9) == 0 ? SpecialValues[i % SpecialValues.Length] : 0);
            int[] expected = [.. Enumerable.Range(0, n).Where(i => x[i] != 0)], found = new int[n % 17];
            int count = kernels.FindNonzeros(Operand.Of(x, n % OffsetCount).Vector, found);
            Assert.Equal(Math.Min(expected.Length, found.Length + 1), count);
            Assert.Equal(expected.Take(found.Length), found.Take(count));
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void SeeASpecialValueAtEveryPosition(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        const int Length = 45;
        foreach (double special in SpecialValues)
        {
            for (int position = 0; position < Length; position++)
            {
                double[] x = _random.Integers(Length), y = _random.Integers(Length);
                x[position] = special;
                AssertMatch(kernels, x, y, position % OffsetCount);
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void NormsSurviveOverflowAndUnderflow(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[] x = _random.Integers(37);
        foreach (int exponent in (int[])[-1060, -700, -530, -470, 0, 508, 1000])
        {
            double[] scaled = Tabulate(x.Length, i => Math.ScaleB(x[i], exponent)), twice = Tabulate(x.Length, i => 2 * scaled[i]);
            double expected = Math.ScaleB(Math.Sqrt(Dot(x, x)), exponent), tolerance = 1e-15 * expected + double.Epsilon;
            Assert.Equal(expected, kernels.Norm(scaled), tolerance);
            Assert.Equal(expected, kernels.Distance(twice, scaled), tolerance);
            Assert.Equal(0, kernels.Distance(scaled, scaled));
        }

        Assert.Equal(0, kernels.Norm([0, -0.0]));
        Assert.Equal(double.NaN, kernels.Distance([double.PositiveInfinity], [double.PositiveInfinity]));
    }

    [Theory, MemberData(nameof(Widths))]
    public void SumsDoNotDependOnAddresses(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[] x = _random.Reals(203), y = _random.Reals(203);
        AssertSameAtEveryOffset(offset =>
        {
            Span<double> px = Operand.Of(x, offset).Vector, py = Operand.Of(y, 3 * offset % OffsetCount).Vector;
            return [kernels.Dot(px, py), kernels.Norm(px), kernels.Distance(px, py)];
        });
    }

    [Theory, MemberData(nameof(Widths))]
    public void RefuseUnequalLengths(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[] three = new double[3], four = new double[4];
        Assert.Throws<ArgumentException>(() => kernels.Dot(four, three));
        Assert.Throws<ArgumentException>(() => kernels.AddScaled(four, 1, four, three));
        Assert.Throws<ArgumentException>(() => kernels.Clamp(four, three, four));
    }

    [Theory, MemberData(nameof(Widths))]
    public void AllocateNothing(string width)
    {
        IKernelSet kernels = KernelSet.At(width);
        double[] x = _random.Reals(45), y = _random.Reals(45), result = new double[45], tiny = [1e-200];
        AssertAllocatesNothing(() =>
        {
            kernels.Scale(kernels.Dot(x, y) + kernels.Norm(x) + kernels.Norm(tiny) + kernels.Distance(x, y), x, result);
            kernels.AddScaled(x, kernels.AllFinite(x) ? kernels.MaxMagnitude(x) : 0, y, result);
            kernels.Multiply(x, y, result);
            kernels.Clamp(x, y, result);
            kernels.MaxMagnitudes(x, result);
        });
    }

    private static void AssertMatch(IKernelSet kernels, double[] x, double[] y, int offset)
    {
        int n = x.Length;
        Span<double> px = Operand.Of(x, offset).Vector, py = Operand.Of(y, 3 * offset % OffsetCount).Vector;
        Assert.Equal(Dot(x, y), kernels.Dot(px, py));
        Assert.Equal(Norm(x), kernels.Norm(px));
        Assert.Equal(Norm(Tabulate(n, i => x[i] - y[i])), kernels.Distance(px, py));
        Assert.Equal(x.Select(Math.Abs).Aggregate(0.0, Math.Max), kernels.MaxMagnitude(px));
        Assert.Equal(x.All(double.IsFinite), kernels.AllFinite(px));

        Operand result = new(1, n, 5 * offset % OffsetCount);
        kernels.AddScaled(px, 3, py, result.Vector);
        result.AssertIs(Tabulate(n, i => x[i] + 3 * y[i]));
        kernels.Multiply(px, py, result.Vector);
        result.AssertIs(Tabulate(n, i => x[i] * y[i]));
        kernels.Scale(-2, px, result.Vector);
        result.AssertIs(Tabulate(n, i => -2 * x[i]));
        kernels.AddScaled(result.Vector, 1, py, result.Vector);
        result.AssertIs(Tabulate(n, i => -2 * x[i] + y[i]));

        result.Vector.Fill(7);
        kernels.MaxMagnitudes(px, result.Vector);
        result.AssertIs(Tabulate(n, i => Math.Max(7, Math.Abs(x[i]))));

        double[] upper = Tabulate(n, i => i % 3 == 0 ? double.PositiveInfinity : y[i] + 5);
        px.CopyTo(result.Vector);
        kernels.Clamp(py, upper, result.Vector);
        result.AssertIs(Tabulate(n, i => Math.Clamp(x[i], y[i], upper[i])));
    }

    // Beside the largest double the small integers vanish.
    private static double Norm(double[] x) => x.Contains(double.MaxValue) ? double.MaxValue : Math.Sqrt(Dot(x, x));
}
