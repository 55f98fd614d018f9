using System.Numerics;
using static GradientSampling.Tests.Derivatives;

namespace GradientSampling.Tests.Formulas;

/// <summary>One generic function serves both types: <see cref="double"/> gives the truth for <see cref="Var"/>.</summary>
public class ScalarTests
{
    public static TheoryData<string> Names => [.. Operations<double>().Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryOperationMatchesDifferences(string name)
    {
        Func<Var, Var, Var> taped = Operations<Var>()[name];
        Func<double, double, double> plain = Operations<double>()[name];
        Seeds.ForAll(20, random =>
        {
            double[] point = [random.Between(0.1, 0.9), random.Between(0.1, 0.9)];
            AssertMatchesDifferences(x => taped(x[0], x[1]), x => plain(x[0], x[1]), point);
            AssertMatchesDifferences(x => taped(x[0] * x[1], 0.4), x => plain(x[0] * x[1], 0.4), point);
            AssertMatchesDifferences(x => taped(0.4, x[0] * x[1]), x => plain(0.4, x[0] * x[1]), point);
            AssertMatchesDifferences(x => taped(x[0], x[0] * x[0]), x => plain(x[0], x[0] * x[0]), point);
        });
    }

    [Fact]
    public void RandomExpressionsMatchDifferences() => Seeds.ForAll(300, random =>
    {
        int seed = random.Next();
        AssertMatchesDifferences(x => RandomExpression(seed, x), x => RandomExpression<double>(seed, x), random.Vector(4));
    });

    [Fact]
    public void ArithmeticWithPlainNumbersHasItsClosedForm()
    {
        Formula formula = x => ((x[0] + 1) * (2 + x[1]) * 3) + (5 * (x[0] - 1) / 4) + (8 / (7 - x[1]));

        (double value, double[] gradient) = formula.At(2, 3);

        Assert.Equal(48.25, value);
        Assert.Equal([16.25, 9.5], gradient);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 1, 1)]
    [InlineData(0, 3, 0)]
    [InlineData(-2, 2, -4)]
    [InlineData(-2, 3, 12)]
    [InlineData(0, 0.5, double.PositiveInfinity)]
    public void PowersHaveTheirSlopesAtZeroAndBelow(double at, double exponent, double slope) => Assert.Equal([slope], Gradient(x => Var.Pow(x[0], exponent), at));

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 2)]
    [InlineData(3, 2)]
    [InlineData(double.NaN, 2)]
    public void ComparisonsAreThoseOfTheValues(double a, double b)
    {
        (Var x, Var y) = (a, b);
        Assert.Equal((a < b, a <= b, a == b, a != b, a >= b, a > b), (x < y, x <= y, x == y, x != y, x >= y, x > y));
    }

    /// <summary>Each step combines two earlier numbers, so they are shared. The arc tangent keeps them in every domain.</summary>
    private static T RandomExpression<T>(int seed, ReadOnlySpan<T> x)
        where T : IFloatingPointIeee754<T>
    {
        Random random = new(seed);
        Func<T, T, T>[] operations = [.. Operations<T>().Values];
        List<T> numbers = [.. x];
        T Argument() => (T.Atan(numbers[random.Next(numbers.Count)]) + T.CreateChecked(random.Between(1.9, 2.1))) / T.CreateChecked(4);
        for (int step = 0; step < 25; step++)
            numbers.Add(operations[random.Next(operations.Length)](Argument(), Argument()));
        return numbers.Aggregate((sum, number) => sum + number);
    }

    /// <summary>Each takes arguments between 0 and 1.</summary>
    private static Dictionary<string, Func<T, T, T>> Operations<T>()
        where T : IFloatingPointIeee754<T> => new()
        {
            ["Add"] = (a, b) => +a + b,
            ["Subtract"] = (a, b) => -a - b,
            ["Multiply"] = (a, b) => a * b,
            ["Divide"] = (a, b) => a / b,
            ["Increment"] = (a, b) => ++a * --b,
            ["Modulus"] = (a, b) => a % b,
            ["Ieee754Remainder"] = T.Ieee754Remainder,
            ["FusedMultiplyAdd"] = (a, b) => T.FusedMultiplyAdd(a, b, a),
            ["Lerp"] = (a, b) => T.Lerp(a, b, a),
            ["ScaleB"] = (a, b) => T.ScaleB(a, 2) * T.BitIncrement(b) * T.BitDecrement(b),
            ["Floor"] = (a, b) => T.Floor(a * T.Pi) * b,
            ["Branch"] = (a, b) => a < b ? a * a : a * b,
            ["Abs"] = (a, b) => T.Abs(a - b),
            ["Max"] = T.Max,
            ["Min"] = T.Min,
            ["MaxNumber"] = (a, b) => T.MaxNumber(T.MaxNumber(a, T.NaN), b) + T.MaxNative(a, b),
            ["MinNumber"] = (a, b) => T.MinNumber(T.MinNumber(T.NaN, a), b) + T.MinNative(a, b),
            ["MaxMagnitude"] = (a, b) => T.MaxMagnitude(-a, b) + T.MaxMagnitudeNumber(-a, b),
            ["MinMagnitude"] = (a, b) => T.MinMagnitude(-a, b) + T.MinMagnitudeNumber(-a, b),
            ["CopySign"] = (a, b) => T.CopySign(a, a - b),
            ["Clamp"] = (a, b) => T.Clamp(a, b * b, b),
            ["Hypot"] = T.Hypot,
            ["Pow"] = T.Pow,
            ["Sqrt"] = (a, _) => T.Sqrt(a),
            ["Cbrt"] = (a, _) => T.Cbrt(-a),
            ["RootN"] = (a, b) => T.RootN(-a, 5) + T.RootN(b, -2),
            ["Exp"] = (a, b) => T.Exp(a) + T.ExpM1(b),
            ["Exp2"] = (a, b) => T.Exp2(a) + T.Exp10(b),
            ["Log"] = (a, b) => T.Log(a) + T.LogP1(b),
            ["Log2"] = (a, b) => T.Log2(a) + T.Log10(b),
            ["LogToBase"] = T.Log,
            ["Sin"] = (a, b) => T.Sin(a) + T.Cos(b),
            ["SinCos"] = (a, b) => T.SinCos(a).Sin + T.SinCos(b).Cos,
            ["SinPi"] = (a, b) => T.SinPi(a) + T.CosPi(b),
            ["SinCosPi"] = (a, b) => T.SinCosPi(a).SinPi + T.SinCosPi(b).CosPi,
            ["Tan"] = (a, b) => T.Tan(a) + T.TanPi(b / T.Pi),
            ["Asin"] = (a, b) => T.Asin(a) + T.Acos(b),
            ["AsinPi"] = (a, b) => T.AsinPi(a) + T.AcosPi(b),
            ["Atan"] = (a, b) => T.Atan(a) + T.AtanPi(b),
            ["Atan2"] = (a, b) => T.Atan2(a, -b) + T.Atan2Pi(a, b),
            ["Sinh"] = (a, b) => T.Sinh(a) + T.Cosh(b),
            ["Tanh"] = (a, b) => T.Tanh(a) + T.Atanh(b),
            ["Asinh"] = (a, b) => T.Asinh(a) + T.Acosh(T.One + b),
        };
}
