using System.Numerics.Tensors;

namespace GradientSampling.Problems;

/// <summary>The sum that a solver's certificate stands for, rebuilt from fresh gradients through the public API alone.</summary>
public sealed class CertificateSum
{
    /// <summary>The relative error allowed for rounding.</summary>
    public const double Rounding = 1e-11;

    private readonly double[] _x, _sum, _largestTerms;
    private readonly double _radius, _negligibleGain;

    /// <summary>Rebuilds the certificate of a solve that ended <see cref="SolveStatus.Stationary"/> at <paramref name="x"/>.</summary>
    public CertificateSum(Problem problem, Solver solver, double[] x, SolveResult result)
    {
        (_x, _sum, _largestTerms) = (x, new double[x.Length], new double[x.Length]);
        (_radius, _negligibleGain) = (result.Radius, solver.Options.Tolerance * (1 + Math.Abs(result.Value)));
        AddObjective(problem, solver.Certificate);
        if (problem is ConstrainedProblem constrained)
            AddRows(constrained, solver);

        for (int j = 0; j < x.Length; j++)
        {
            if ((_sum[j] > 0 ? x[j] - problem.Lower?[j] : problem.Upper?[j] - x[j]) <= _radius)
                _sum[j] = 0;
        }
    }

    /// <summary>The first thing found wrong with the weights, the points or the multipliers, or null.</summary>
    public string? Flaw { get; private set; }

    /// <summary>The most by which one of the objective's tangent planes changes from its own point to x.</summary>
    public double LargestChange { get; private set; }

    /// <summary>Whether each entry is this small, or as small as the rounding of its terms allows.</summary>
    public bool Cancels(double allowed) => _sum.Zip(_largestTerms).All(entry => Math.Abs(entry.First) <= allowed + Rounding * Math.Abs(entry.Second));

    private void AddObjective(Problem problem, Certificate certificate)
    {
        Require(Math.Abs(TensorPrimitives.Sum(certificate.Weights) - 1) <= Rounding, "The weights do not sum to 1.");
        for (int k = 0; k < certificate.Count; k++)
        {
            double[] point = [.. certificate.Point(k)], gradient = new double[_x.Length];
            problem.Evaluate(point, gradient);
            Require(certificate.Weights[k] >= 0, $"Weight {k} is negative.");
            Add(point, certificate.Weights[k], gradient);
            TensorPrimitives.MaxMagnitude<double>(gradient, _largestTerms, _largestTerms);
            LargestChange = Math.Max(LargestChange, Math.Abs(gradient.Select((slope, j) => slope * (point[j] - _x[j])).Sum()));
        }
    }

    private void AddRows(ConstrainedProblem problem, Solver solver)
    {
        Require(problem.Judge(_x).Violation <= ConstrainedProblem.AllowedViolation, "The point is not feasible.");
        for (int row = 0; row < problem.Linear.Count; row++)
            AddRow(problem.Linear, new(row, solver.LinearMultipliers[row]), _x);

        double[] totals = new double[problem.Nonlinear.Count];
        foreach ((int k, ConstraintTerm term) in solver.Certificate.ConstraintTerms.ToArray().Index())
        {
            AddRow(problem.Nonlinear, term, solver.Certificate.ConstraintPoint(k));
            totals[term.Row] += term.Multiplier;
        }

        for (int row = 0; row < totals.Length; row++)
            Require(Math.Abs(totals[row] - solver.NonlinearMultipliers[row]) <= Rounding * Math.Abs(totals[row]), $"The terms of row {row} do not sum to its multiplier.");
    }

    private void AddRow(RowLimits rows, ConstraintTerm term, ReadOnlySpan<double> point)
    {
        (int row, double multiplier) = term;
        if (multiplier == 0)
            return;

        double[] values = new double[rows.Count], jacobian = new double[rows.Count * _x.Length];
        rows.Evaluate(point, values, jacobian);
        ReadOnlySpan<double> gradient = jacobian.AsSpan(row * _x.Length, _x.Length);
        Add(point, multiplier, gradient);

        double room = multiplier > 0 ? rows.Upper[row] - values[row] : values[row] - rows.Lower[row];
        Require(
            room <= 2 * _radius * TensorPrimitives.Norm(gradient) || Math.Abs(multiplier) * room <= _negligibleGain,
            $"Row {row} has the multiplier {multiplier}, but lies {room} from that limit.");
    }

    private void Add(ReadOnlySpan<double> point, double factor, ReadOnlySpan<double> gradient)
    {
        Require(TensorPrimitives.Distance(point, _x) <= _radius * (1 + Rounding), "A point lies outside the radius.");
        for (int j = 0; j < _sum.Length; j++)
        {
            _sum[j] += factor * gradient[j];
            _largestTerms[j] = Math.MaxMagnitude(_largestTerms[j], factor * gradient[j]);
        }
    }

    private void Require(bool holds, string flaw) => Flaw ??= holds ? null : flaw;
}
