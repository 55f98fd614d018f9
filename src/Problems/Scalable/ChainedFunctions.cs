using System.Runtime.CompilerServices;
using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>The scalable functions that add up terms in neighbouring variables.</summary>
internal static class ChainedFunctions
{
    /// <summary>A term in two neighbours, with its two partial derivatives.</summary>
    private interface ILink
    {
        (double Value, double SlopeA, double SlopeB) At(double a, double b);
    }

    public static double ChainedLQ(ReadOnlySpan<double> x, Span<double> g) => Chain(default(LQ), x, g);

    public static double ChainedCB3One(ReadOnlySpan<double> x, Span<double> g) => Chain(default(CB3Max), x, g);

    public static double ChainedCB3Two(ReadOnlySpan<double> x, Span<double> g)
    {
        double quartic = 0, quadratic = 0, exponential = 0;
        for (int i = 0; i < x.Length - 1; i++)
        {
            quartic += default(CB3Quartic).At(x[i], x[i + 1]).Value;
            quadratic += default(CB3Quadratic).At(x[i], x[i + 1]).Value;
            exponential += default(CB3Exponential).At(x[i], x[i + 1]).Value;
        }

        return quartic >= quadratic && quartic >= exponential ? Chain(default(CB3Quartic), x, g)
            : quadratic >= exponential ? Chain(default(CB3Quadratic), x, g)
            : Chain(default(CB3Exponential), x, g);
    }

    public static double BrownTwo(ReadOnlySpan<double> x, Span<double> g) => Chain(default(Brown), x, g);

    public static double ChainedMifflinTwo(ReadOnlySpan<double> x, Span<double> g) => Chain(default(Mifflin), x, g);

    public static double ChainedCrescentOne(ReadOnlySpan<double> x, Span<double> g)
    {
        double bend = 0;
        for (int i = 0; i < x.Length - 1; i++)
            bend += Bend(x[i], x[i + 1]);
        return Chain(new CrescentSide(Sign(bend)), x, g);
    }

    public static double ChainedCrescentTwo(ReadOnlySpan<double> x, Span<double> g) => Chain(default(Crescent), x, g);

    /// <summary>Problem 11 of TEST29.</summary>
    public static double FreudensteinRoth(ReadOnlySpan<double> x, Span<double> g) => Chain(default(Freudenstein), x, g);

    /// <summary>
    /// Problem 13 of TEST29. On each overlapping block of four, residual l is
    /// y_l + sum over h of (h^2 / l) prod over j of sign(x_j) |x_j|^(j / (h l)), with h, j and l from 1.
    /// </summary>
    public static double PowerProducts(ReadOnlySpan<double> x, Span<double> g)
    {
        ReadOnlySpan<double> offsets = [-14.4, -6.8, -4.2, -3.2];
        double f = 0;
        for (int i = 0; i + 3 < x.Length; i += 2)
        {
            double side = 1, logarithm = 0, slope = 0;
            for (int j = 0; j < 4; j++)
            {
                side *= Sign(x[i + j]);
                logarithm += (j + 1) * Math.Log(Math.Abs(x[i + j]));
            }

            for (int l = 1; l <= 4; l++)
            {
                double residual = offsets[l - 1], residualSlope = 0;
                for (int h = 1; h <= 3; h++)
                {
                    double term = side * h * h / l * Math.Exp(logarithm / (h * l));
                    residual += term;
                    residualSlope += term / (h * l);
                }

                f += Math.Abs(residual);
                slope += Sign(residual) * residualSlope;
            }

            for (int j = 0; j < 4; j++)
                g[i + j] += slope * (j + 1) / x[i + j];
        }

        return f;
    }

    private static double Chain<TLink>(TLink link, ReadOnlySpan<double> x, Span<double> g)
        where TLink : struct, ILink
    {
        double f = 0, carried = 0;
        for (int i = 0; i < x.Length - 1; i++)
        {
            (double value, double slopeA, double slopeB) = link.At(x[i], x[i + 1]);
            f += value;
            g[i] = carried + slopeA;
            carried = slopeB;
        }

        g[^1] = carried;
        return f;
    }

    private static double Bend(double a, double b) => a * a + Square(b - 1) - 1;

    private readonly struct LQ : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b)
        {
            double excess = a * a + b * b - 1, on = Indicator(excess > 0);
            return (-a - b + on * excess, on * 2 * a - 1, on * 2 * b - 1);
        }
    }

    private readonly struct CB3Quartic : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b) => (Square(a * a) + b * b, 4 * a * a * a, 2 * b);
    }

    private readonly struct CB3Quadratic : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b) => (Square(2 - a) + Square(2 - b), 2 * (a - 2), 2 * (b - 2));
    }

    private readonly struct CB3Exponential : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b)
        {
            double value = 2 * Math.Exp(b - a);
            return (value, -value, value);
        }
    }

    private readonly struct CB3Max : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b)
        {
            var exponential = default(CB3Exponential).At(a, b);
            var quartic = default(CB3Quartic).At(a, b);
            var quadratic = default(CB3Quadratic).At(a, b);
            return quartic.Value >= quadratic.Value && quartic.Value >= exponential.Value ? quartic
                : quadratic.Value >= exponential.Value ? quadratic
                : exponential;
        }
    }

    private readonly struct Brown : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b)
        {
            var (first, firstByA, firstByB) = Power(a, b);
            var (second, secondByB, secondByA) = Power(b, a);
            return (first + second, firstByA + secondByA, firstByB + secondByB);
        }

        /// <summary>|root|^(other^2 + 1).</summary>
        private static (double Value, double ByRoot, double ByOther) Power(double root, double other)
        {
            if (root == 0)
                return default;

            double logarithm = Math.Log(Math.Abs(root)), power = other * other + 1, value = Math.Exp(power * logarithm);
            return (value, power * value / root, 2 * other * logarithm * value);
        }
    }

    private readonly struct Mifflin : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b)
        {
            double excess = a * a + b * b - 1, slope = 2 + 1.75 * Sign(excess);
            return (slope * excess - a, slope * 2 * a - 1, slope * 2 * b);
        }
    }

    private readonly struct CrescentSide(double side) : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b) => (b + side * Bend(a, b), side * 2 * a, side * 2 * (b - 1) + 1);
    }

    private readonly struct Crescent : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b) => new CrescentSide(Sign(Bend(a, b))).At(a, b);
    }

    private readonly struct Freudenstein : ILink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double Value, double SlopeA, double SlopeB) At(double a, double b)
        {
            double p = a + b * ((5 - b) * b - 2) - 13, q = a + b * ((1 + b) * b - 14) - 29;
            double signP = Sign(p), signQ = Sign(q);
            return (Math.Abs(p) + Math.Abs(q), signP + signQ, signP * ((10 - 3 * b) * b - 2) + signQ * ((2 + 3 * b) * b - 14));
        }
    }
}
