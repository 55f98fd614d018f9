namespace GradientSampling.Tests;

public class ParallelObjectiveTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(null)]
    public void GivesTheBitsOfOneCallAPoint(int? maxThreads)
    {
        ObjectiveFunction function = Fit.RawYears.SumOfMagnitudes;
        ParallelObjective parallel = new(function, maxThreads);
        foreach (int count in new[] { 0, 1, 37, 5 })
        {
            double[] points = Tabulate(3 * count, i => Math.Sin(i)), values = new double[count], gradients = new double[points.Length];

            parallel.EvaluateBatch(points, values, gradients);

            Assert.Equal(points.Chunk(3).Select(x => function.ValueAt(x)), values);
            Assert.Equal(points.Chunk(3).SelectMany(x => function.GradientAt(x)), gradients);
        }
    }

    [Fact]
    public void CallsFromSeveralThreadsAtOnce()
    {
        using Barrier meeting = new(2);
        double[] met = new double[2];

        new ParallelObjective((_, _) => meeting.SignalAndWait(TimeSpan.FromMinutes(1)) ? 1 : 0, maxThreads: 2).EvaluateBatch([0, 0], met, new double[2]);

        Assert.Equal([1, 1], met);
    }

    [Fact]
    public void RethrowsTheEarliestExceptionAsItIs()
    {
        Exception[] failures = [.. Enumerable.Range(0, 40).Select(i => new OperationCanceledException($"Point {i}"))];
        ParallelObjective parallel = new((x, _) => x[0] < 17 ? 0 : throw failures[(int)x[0]], maxThreads: 4);

        Exception? caught = Record.Exception(() => parallel.EvaluateBatch(Tabulate(40, i => i), new double[40], new double[40]));

        Assert.Same(failures[17], caught);
        Assert.Contains(nameof(RethrowsTheEarliestExceptionAsItIs), caught!.StackTrace!.Split('\n')[0]);
    }

    [Fact]
    public void RefusesBadArguments()
    {
        Assert.Throws<ArgumentNullException>("objective", () => new ParallelObjective((ObjectiveFunction)null!));
        Assert.Throws<ArgumentNullException>("objective", () => new ParallelObjective((IObjective)null!));
        Assert.Throws<ArgumentOutOfRangeException>("maxThreads", () => new ParallelObjective(Bowl, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ParallelObjective(Bowl).EvaluateBatch(new double[5], new double[2], new double[5]));
        Assert.Throws<ArgumentOutOfRangeException>(() => new ParallelObjective(Bowl).EvaluateBatch(new double[4], new double[2], new double[2]));
    }
}
