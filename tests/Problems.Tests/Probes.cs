namespace GradientSampling.Problems.Tests;

internal static class Probes
{
    public static double ValueAt(this Problem problem, double[] x) => problem.Evaluate(x, new double[x.Length]);

    public static double[] GradientAt(this Problem problem, double[] x)
    {
        double[] gradient = new double[x.Length];
        problem.Evaluate(x, gradient);
        return gradient;
    }

    public static double LowerAt(this Problem problem, int j) => problem.Lower?[j] ?? double.MinValue;

    public static double UpperAt(this Problem problem, int j) => problem.Upper?[j] ?? double.MaxValue;

    public static double SlopeAlongCosines(this Problem problem, double[] x) =>
        problem.GradientAt(x).Select((entry, i) => entry * Math.Cos(i + 1)).Sum();

    public static void AssertClose(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
