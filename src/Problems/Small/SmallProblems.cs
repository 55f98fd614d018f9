using static GradientSampling.Problems.Scalars;

namespace GradientSampling.Problems;

/// <summary>
/// Problems as users bring them: 2 to 500 variables, unscaled, and often starting on a kink. Each
/// minimum has a closed form or is planted through the optimality conditions. Solved means within
/// 1e-5 (1 + |minimum|).
/// </summary>
public static class SmallProblems
{
    /// <summary>Builds all the problems.</summary>
    public static IReadOnlyList<Problem> All() =>
    [
        NonlinearProblems.KinkedValley(),
        NonlinearProblems.KinkedRosenbrock(),
        NonlinearProblems.ChebyshevRosenbrock(),
        NonlinearProblems.ExactPenalty(),
        NonlinearProblems.MaxEigenvalue(vertices: 9),
        NonlinearProblems.SumOfNorms(20, new(1)),
        NonlinearProblems.PhaseRetrieval(20, new(2)),
        NonlinearProblems.EnclosingBall(30, new(3)),
        NonlinearProblems.TiedStart(100),
        PolynomialFits.Trend("QuadraticTrend", degree: 2, 2005),
        PolynomialFits.Trend("CubicTrend", degree: 3, 1997, 2005, 2012),
        PolynomialFits.Chebyshev("MinimaxPolynomial", 12, -1, 1),
        PolynomialFits.Chebyshev("RawMinimaxPolynomial", 6, 0, 1000),
        RawRegression("RawL1", 200, 8, Loss.Absolute(), new(4)),
        RawRegression("RawQuantile", 400, 20, Loss.Quantile(0.9), new(5)),
        WideRegression(new(6)),
        Hinge(new(7)),
        Lasso("Lasso", 100, 50, new(8)),
        Lasso("WideLasso", 200, 500, new(9)),
        Planted.TotalVariation("TotalVariation", 200, new(10)),
        SmoothProblems.Rosenbrock(10),
        SmoothProblems.PowellSingular(),
        SmoothProblems.BadlyScaled(),
        SmoothProblems.StiffBowl(30),
        SmoothProblems.Decay(),
    ];

    private static SumFit RawRegression(string name, int height, int n, Loss loss, SplitMix random) =>
        Planted.Regression(name, Designs.Raw(height, n, random), Tabulate(n, j => 10 * random.Normal() / Designs.Unit(j)), loss, random);

    private static SumFit WideRegression(SplitMix random) =>
        Planted.Regression("WideL1", Designs.Correlated(400, 100, 0.9, random), random.Normals(100), Loss.Absolute(), random);

    private static SumFit Hinge(SplitMix random) =>
        Planted.Hinge("Hinge", Designs.Correlated(300, 40, 0.7, random), random.Normals(40), onMargin: 25, random);

    private static SumFit Lasso(string name, int height, int n, SplitMix random) =>
        Planted.Lasso(name, Designs.Correlated(height, n, 0.8, random), Tabulate(n, j => j % 10 == 0 ? 3 * random.Normal() : 0), weight: 10, random);
}
