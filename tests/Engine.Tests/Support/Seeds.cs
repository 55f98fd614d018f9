using CsCheck;

namespace GradientSampling.Tests;

/// <summary>Runs a property on the same random cases every time.</summary>
internal static class Seeds
{
    /// <summary>A failure names the seed of its case.</summary>
    public static void ForAll(int cases, Action<Random> property)
    {
        int next = 0;
        Gen.Const(() => next++).Sample(seed => property(new(seed)), iter: cases, threads: 1);
    }
}
