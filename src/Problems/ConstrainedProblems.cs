namespace GradientSampling.Problems;

/// <summary>Problems of 2 to 200 variables with linear and nonlinear constraints. Their optima are published, planted or in closed form.</summary>
public static class ConstrainedProblems
{
    /// <summary>Builds them all: first those with linear rows alone, and last the three that are infeasible.</summary>
    public static IReadOnlyList<ConstrainedProblem> All() =>
    [
        .. LinearlyConstrained.All(),
        .. Portfolios.All(),
        .. KinkedRows.All(),
        .. SmoothRows.All(),
        .. InfeasibleProblems.All(),
    ];
}
