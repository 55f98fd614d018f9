using GradientSampling.Problems;

namespace GradientSampling.Perf.Tests;

public class MeasuringTests
{
    [Fact]
    public void CertificateHoldsOnlyForItsOwnProblemAndPoint()
    {
        Problem problem = ScalableProblems.Create("Test29_2", 4);
        using Solver solver = new(4);
        double[] x = problem.Start();
        SolveResult result = solver.Minimize(problem, x, TestContext.Current.CancellationToken);

        Assert.True(CertificateCheck.Holds(problem, solver, x, result));
        Assert.False(CertificateCheck.Holds(ScalableProblems.Create("ChainedLQ", 4), solver, x, result));
        Assert.False(CertificateCheck.Holds(problem, solver, [.. x.Select(entry => entry + 1e-4)], result));
    }

    [Fact]
    public void TraceCountsEveryCallAndCreditsOnlyThoseWithinBounds()
    {
        Trace trace = new(BoundedProblems.Create("MaxQ", 2));
        foreach (double[] x in (double[][])[[2, 1], [3, 1], [0, 0], [0, 0.5]])
            trace.Evaluate(x, new double[2]);

        Assert.Equal((4, 1, 0.25), (trace.Evaluations, trace.EvaluationsOutside, trace.Best));
        Assert.Equal(1, trace.FirstReaching(4)?.Evaluations);
        Assert.Equal(4, trace.FirstReaching(3)?.Evaluations);
        Assert.Null(trace.FirstReaching(0));
    }

    [Fact]
    public void PercentilesNeedMeasurementsBeyondThem()
    {
        static Sample Upto(int count) => new(Enumerable.Range(1, count).Reverse().Select(k => (double)k));
        Assert.Equal((500, 990, 999), (Upto(1000).Median, Upto(1000).PerMille(990), Upto(1000).PerMille(999)));
        Assert.Null(Upto(999).PerMille(999));
        Assert.Null(Upto(0).Median);
    }

    [Fact]
    public void MarkdownRoundsAndCsvDoesNot()
    {
        Table table = Table.Of<(string Name, double? Time)>("Times:", [("a, b", 1234.5678), ("c", null)], new("Name", row => row.Name), new("ms", row => row.Time));
        using StringWriter markdown = new() { NewLine = "\n" }, csv = new() { NewLine = "\n" };
        TableFormats.WriteMarkdown(markdown, table);
        TableFormats.WriteCsv(csv, table);

        Assert.Equal("Times:\n\n| Name | ms |\n| --- | --: |\n| a, b | 1,235 |\n| c | - |\n\n", markdown.ToString());
        Assert.Equal("Name,ms\n\"a, b\",1234.5678\nc,\n", csv.ToString());
    }
}
