namespace GradientSampling.Problems.Tests;

public class ScalableProblemsTests
{
    // The figures come from a separate implementation in C, which agrees with NonOpt's problems.
    [Theory]
    [InlineData("MaxQ", 0, 1000000, 999834.6309292, -1124.6651486)]
    [InlineData("MxHilb", 0, 7.48547086055, 7.592540275982, 0.04305687846)]
    [InlineData("ChainedLQ", -1412.79934881, 999, 999.0040411257, 0.026709459589)]
    [InlineData("ChainedCB3_1", 1998, 19980, 20104.86212016, -0.85397494707)]
    [InlineData("ChainedCB3_2", 1998, 19980, 20104.86212016, -0.85397494707)]
    [InlineData("ActiveFaces", 0, 6.908754779315, 6.908836091657, 0.00053740481335)]
    [InlineData("BrownFunction_2", 0, 1998, 1997.412800735, -1.8870723318)]
    [InlineData("ChainedMifflin_2", -706.546, 4745.25, 4782.743849715, 0.21299090651)]
    [InlineData("ChainedCrescent_1", 0, 5992.25, 6002.451502135, -3.2041487207)]
    [InlineData("ChainedCrescent_2", 0, 5992.25, 6002.451502135, -3.2041487207)]
    [InlineData("Test29_2", 0, 0.999, 1.088516178536, 0.17162825134)]
    [InlineData("Test29_5", 0, 1385.79448612, 1386.52212454, -2.0228442108)]
    [InlineData("Test29_6", 0, 3, 2.61193343398, 0.027777226236)]
    [InlineData("Test29_11", 12029.94, 47429, 47396.00786614, -17.319310517)]
    [InlineData("Test29_13", 566.11, 1108.022454882, 1294.519561863, 104.12320853)]
    [InlineData("Test29_17", 0, 0.001097499825208, 1.099091132513, 0.65049370126)]
    [InlineData("Test29_19", 0, 9, 5.915659308035, -13.382014529)]
    [InlineData("Test29_20", 0, 1.5, 1.170020757386, -1.203364477)]
    [InlineData("Test29_22", 0, 0.001002986032936, 0.1690254847983, 0.12511194785)]
    [InlineData("Test29_24", 0, 1.109912394047, 1.332336679165, 2.8743722597)]
    public void MatchesReferenceValues(string name, double best, double atStart, double atProbe, double slopeAtProbe)
    {
        Problem problem = ScalableProblems.Create(name, 1000);
        double[] probe = [.. problem.Start().Select((entry, i) => entry + 0.1 * Math.Sin(i + 1))];

        Probes.AssertClose(best, problem.BestKnown, 1e-11);
        Probes.AssertClose(atStart, problem.ValueAt(problem.Start()), 1e-11);
        Probes.AssertClose(atProbe, problem.ValueAt(probe), 1e-11);
        Probes.AssertClose(slopeAtProbe, problem.SlopeAlongCosines(probe), 1e-9);
    }

    [Theory]
    [InlineData("ChainedLQ", 0.7071067811865476)]
    [InlineData("ChainedCB3_1", 1)]
    [InlineData("ChainedCB3_2", 1)]
    [InlineData("BrownFunction_2", 0)]
    [InlineData("ChainedCrescent_2", 0)]
    [InlineData("Test29_17", 0)]
    public void BestKnownIsAttainedAtOtherSizes(string name, double entry)
    {
        Problem problem = ScalableProblems.Create(name, 35);
        Assert.Equal(problem.BestKnown, problem.ValueAt([.. Enumerable.Repeat(entry, 35)]), 1e-12);
    }

    [Fact]
    public void LocalMinimaAreUnknownAtOtherSizes()
    {
        Problem problem = ScalableProblems.Create("test29_11", 100);
        Assert.Equal(("Test29_11", double.NaN, double.NaN), (problem.Name, problem.BestKnown, problem.SolvedValue));
    }

    [Fact]
    public void ActiveFacesKeepsTinyValues() =>
        Probes.AssertClose(3e-20, ScalableProblems.Create("ActiveFaces", 2).ValueAt([1e-20, 2e-20]), 1e-15);

    [Theory]
    [InlineData("Test29_17", 12, "multiple of 5")]
    [InlineData("Test29_13", 2, "takes 4 to")]
    [InlineData("MaxQ", 0, "n is 0")]
    [InlineData("MxHilb", int.MaxValue, "takes 2 to")]
    [InlineData("Rosenbrock", 10, "MaxQ, MxHilb")]
    public void RefusesWhatItCannotBuild(string name, int n, string reason) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => ScalableProblems.Create(name, n)).Message, StringComparison.Ordinal);
}
