namespace GradientSampling.Tests;

public class DampingTests
{
    [Fact]
    public void MixesInTheLeastShareOfTheStepThatMeetsBothBounds() => Seeds.ForAll(100, random =>
    {
        double least = random.PowerOfTen(-4, -0.1), most = random.PowerOfTen(0.1, 4);
        double[] s = random.Vector(4), raw = Plain.Combine([random.Vector(4), s], [random.PowerOfTen(-3, 3), random.Between(-2, 4)]), v = [.. raw];
        bool IsWithinBounds(double[] w) => Plain.Dot(s, w) >= least * Plain.Dot(s, s) && Plain.Dot(w, w) <= most * Plain.Dot(s, w);
        double[] Mix(double t) => Plain.Combine([s, raw], [t, 1 - t]);

        Damping.Apply(s, v, least, most);

        (double low, double high) = (0, 1);
        for (int halving = 0; halving < 60; halving++)
            (low, high) = IsWithinBounds(Mix((low + high) / 2)) ? (low, (low + high) / 2) : ((low + high) / 2, high);
        Plain.AssertClose(Mix(high), v, IsWithinBounds(raw) ? 1e-12 : 1e-7);
    });

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(1, -1, 0)]
    [InlineData(1, 0, 1)]
    [InlineData(1e-18, 2, 2)]
    [InlineData(1e-100, -1e100, 1e100)]
    public void LeavesPositiveCurvatureAtThePapersBounds(double step, double along, double across)
    {
        double[] v = [along, across];

        Damping.Apply([step, 0], v, 1e-20, 1e8);

        Assert.InRange(v[0] / step, 1e-20, 1.0001e8);
        Assert.InRange(Plain.Dot(v, v) / (step * v[0]), 0, 1.0001e8);
    }
}
