using MathNet.Numerics.LinearAlgebra;

namespace GradientSampling.Problems.Tests;

/// <summary>The nonnegative least squares of Lawson and Hanson, with columns that are offered as it goes.</summary>
internal sealed class NonnegativeFit(Vector<double> target)
{
    private List<(Vector<double> Column, double Weight)> _terms = [];

    /// <summary>The target less the fit.</summary>
    public Vector<double> Residual { get; private set; } = target.Clone();

    public void AddBest(IEnumerable<double[]> columns)
    {
        Vector<double> best = columns.Select(CreateVector.Dense).MaxBy(column => column * Residual)!;
        if (best * Residual <= 0)
            return;

        _terms.Add((best, 0));
        for (int drops = _terms.Count; drops > 0 && !MoveTowardsLeastSquares(); drops--)
            _terms.RemoveAll(term => term.Weight < 1e-14);
        Residual = _terms.Aggregate(target, (rest, term) => rest - term.Weight * term.Column);
    }

    /// <returns>Whether it got there before a weight reached zero.</returns>
    private bool MoveTowardsLeastSquares()
    {
        Vector<double> goal = CreateMatrix.DenseOfColumnVectors(_terms.Select(term => term.Column)).QR().Solve(target);
        double share = _terms.Select((term, k) => goal[k] < 0 ? term.Weight / (term.Weight - goal[k]) : 1).Min();
        _terms = [.. _terms.Select((term, k) => (term.Column, double.Lerp(term.Weight, goal[k], share)))];
        return share == 1;
    }
}
