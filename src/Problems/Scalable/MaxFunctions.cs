using System.Numerics.Tensors;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>The scalable functions that take the largest of n residuals. At a tie the first gives the gradient.</summary>
internal static class MaxFunctions
{
    /// <summary>Residual i is Diagonal(i, x[i]) + Left x[i - 1] + Right x[i + 1], with x[-1] = 0 and x[n] = Edge.</summary>
    private interface ITridiagonal
    {
        (double Left, double Right, double Edge) Band { get; }

        double Diagonal(int i, double x);

        double DiagonalSlope(int i, double x);
    }

    public static double MaxQ(ReadOnlySpan<double> x, Span<double> g) => Squared(MaxAbs(x, g), g);

    /// <summary>Problem 2 of TEST29.</summary>
    public static double MaxAbs(ReadOnlySpan<double> x, Span<double> g)
    {
        var top = LargestMagnitude.Of(x);
        g[top.Index] = top.Sign;
        return top.Magnitude;
    }

    public static double ActiveFaces(ReadOnlySpan<double> x, Span<double> g)
    {
        double sum = 0;
        foreach (double entry in x)
            sum += entry;

        var top = LargestMagnitude.Of(x);
        if (Math.Abs(sum) > top.Magnitude)
        {
            g.Fill(Sign(sum) / (Math.Abs(sum) + 1));
            return LogOnePlus(Math.Abs(sum));
        }

        g[top.Index] = top.Sign / (top.Magnitude + 1);
        return LogOnePlus(top.Magnitude);
    }

    /// <summary>Problem 6 of TEST29.</summary>
    public static double Broyden(ReadOnlySpan<double> x, Span<double> g) => Largest(new BroydenSystem(-1), x, g);

    /// <summary>Problem 17 of TEST29.</summary>
    public static double Trigonometric(ReadOnlySpan<double> x, Span<double> g)
    {
        const int BlockSize = 5;
        Span<(double Sin, double Cos)> angles = stackalloc (double, double)[BlockSize];
        LargestMagnitude top = default;
        for (int block = 0; block < x.Length / BlockSize; block++)
        {
            double cosines = 0;
            for (int k = 0; k < BlockSize; k++)
            {
                angles[k] = Math.SinCos(x[BlockSize * block + k]);
                cosines += angles[k].Cos;
            }

            for (int k = 0; k < BlockSize; k++)
                top.Offer(BlockSize * block + k, BlockSize - (block + 1) * (1 - angles[k].Cos) - angles[k].Sin - cosines);
        }

        int topBlock = top.Index / BlockSize;
        for (int i = BlockSize * topBlock; i < BlockSize * (topBlock + 1); i++)
            g[i] = top.Sign * Math.Sin(x[i]);
        g[top.Index] -= top.Sign * ((topBlock + 1) * Math.Sin(x[top.Index]) + Math.Cos(x[top.Index]));
        return top.Magnitude;
    }

    /// <summary>Problem 19 of TEST29.</summary>
    public static double BroydenSquared(ReadOnlySpan<double> x, Span<double> g) => Squared(Largest(new BroydenSystem(-2), x, g), g);

    /// <summary>Problem 20 of TEST29.</summary>
    public static double MildBroyden(ReadOnlySpan<double> x, Span<double> g) => Largest(default(MildBroydenSystem), x, g);

    /// <summary>Problem 22 of TEST29.</summary>
    public static double BoundaryValue(ReadOnlySpan<double> x, Span<double> g) => Largest(new CubicSystem(1.0 / (x.Length + 1)), x, g);

    /// <summary>Problem 24 of TEST29.</summary>
    public static double Troesch(ReadOnlySpan<double> x, Span<double> g) => Largest(new TroeschSystem(10 / Square(x.Length + 1.0)), x, g);

    private static double Squared(double value, Span<double> g)
    {
        TensorPrimitives.Multiply(g, 2 * value, g);
        return value * value;
    }

    /// <summary>ln(1 + t), exact to rounding for small t too, which <see cref="double.LogP1"/> is not.</summary>
    private static double LogOnePlus(double t)
    {
        double sum = 1 + t;
        return sum == 1 ? t : Math.Log(sum) * (t / (sum - 1));
    }

    private static double Largest<TSystem>(TSystem system, ReadOnlySpan<double> x, Span<double> g)
        where TSystem : struct, ITridiagonal
    {
        (double left, double right, double edge) = system.Band;
        LargestMagnitude top = default;
        double before = 0;
        for (int i = 0; i < x.Length; i++)
        {
            top.Offer(i, system.Diagonal(i, x[i]) + left * before + right * (i + 1 < x.Length ? x[i + 1] : edge));
            before = x[i];
        }

        int row = top.Index;
        g[row] = top.Sign * system.DiagonalSlope(row, x[row]);
        if (row > 0)
            g[row - 1] = top.Sign * left;
        if (row + 1 < x.Length)
            g[row + 1] = top.Sign * right;
        return top.Magnitude;
    }

    private readonly struct BroydenSystem(double right) : ITridiagonal
    {
        public (double, double, double) Band => (-1, right, 0);

        public double Diagonal(int i, double x) => (3 - 2 * x) * x + 1;

        public double DiagonalSlope(int i, double x) => 3 - 4 * x;
    }

    private readonly struct MildBroydenSystem : ITridiagonal
    {
        public (double, double, double) Band => (1, 2, 0);

        public double Diagonal(int i, double x) => (0.5 * x - 3) * x - 1;

        public double DiagonalSlope(int i, double x) => x - 3;
    }

    private readonly struct CubicSystem(double h) : ITridiagonal
    {
        public (double, double, double) Band => (-1, -1, 0);

        public double Diagonal(int i, double x)
        {
            double t = x + (i + 1) * h + 1;
            return 2 * x + h * h / 2 * t * t * t;
        }

        public double DiagonalSlope(int i, double x) => 2 + 1.5 * h * h * Square(x + (i + 1) * h + 1);
    }

    private readonly struct TroeschSystem(double weight) : ITridiagonal
    {
        public (double, double, double) Band => (-1, -1, 1);

        public double Diagonal(int i, double x) => 2 * x + weight * Math.Sinh(10 * x);

        public double DiagonalSlope(int i, double x) => 2 + 10 * weight * Math.Cosh(10 * x);
    }
}
