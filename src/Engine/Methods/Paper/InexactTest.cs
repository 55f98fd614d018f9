namespace GradientSampling;

/// <summary>The paper's Algorithm 2: solves a subproblem only until its direction is provably good enough.</summary>
internal sealed class InexactTest(PaperOptions options)
{
    private const int CheckInterval = 4;

    // A gap below this share of the squared norm is the exact solver's too.
    private const double ClosedGap = 1e-9;

    /// <summary>Whether both WGy and Gy are within ν ε of zero.</summary>
    public bool IsShort(Subproblem subproblem, double radius) =>
        Math.Max(Vectors.Norm(subproblem.Image), Vectors.Norm(subproblem.Combination)) <= options.StationarityRatio * radius;

    /// <param name="subproblem">It must have begun.</param>
    /// <param name="iterateColumn">The column that holds the iterate's gradient.</param>
    /// <param name="inexactness">σ.</param>
    /// <param name="radius">ε.</param>
    /// <returns>Whether it stopped short of the optimum.</returns>
    public bool Solve(Subproblem subproblem, int iterateColumn, double inexactness, double radius)
    {
        double firstDual = Dual(subproblem), bestPrimal = Primal(subproblem);
        int firstCheck = Math.Max(1, subproblem.Weights.Length / CheckInterval);
        for (int iteration = 1; subproblem.Improve(); iteration++)
        {
            bestPrimal = Math.Min(bestPrimal, Primal(subproblem));
            if (iteration < firstCheck || (iteration - firstCheck) % CheckInterval != 0)
                continue;

            bool descends = subproblem.Slopes[iterateColumn] >= options.MinDescentShare * subproblem.SquaredNorm;
            if (IsShort(subproblem, radius) || (descends && (options.StopsAtDescent || GapIsSmall(firstDual, Dual(subproblem), bestPrimal, inexactness))))
                return Primal(subproblem) - Dual(subproblem) > ClosedGap * subproblem.SquaredNorm;
        }

        return false;
    }

    /// <summary>θ(y). The solver never lowers it, so the latest weights are the best.</summary>
    private static double Dual(Subproblem subproblem) => -subproblem.SquaredNorm / 2;

    /// <summary>q(d, z) at d = -WGy and the least feasible z.</summary>
    private static double Primal(Subproblem subproblem) => (subproblem.SquaredNorm / 2) - subproblem.LeastGain;

    /// <summary>Either test implies that ‖Gy‖_W is within 1 + σ of its least value.</summary>
    private bool GapIsSmall(double firstDual, double dual, double primal, double inexactness)
    {
        if (!(primal < 0))
            return false;

        double tau = inexactness * (inexactness + 2);
        double lambda = Math.Max(1 - (tau / ((firstDual / primal) - 1)), options.MinGapShare);
        return primal - dual <= tau * -primal || dual - firstDual >= lambda * (primal - firstDual);
    }
}
