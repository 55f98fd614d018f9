namespace GradientSampling.Tests;

/// <summary>Random test data.</summary>
internal static class Draws
{
    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static double PowerOfTen(this Random random, double low, double high) => Math.Pow(10, random.Between(low, high));

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double[] Vector(this Random random, int length) => Tabulate(length, _ => random.Between(-1, 1));

    public static double[][] Rows(this Random random, int height, int width) => [.. Enumerable.Range(0, height).Select(_ => random.Vector(width))];
}
