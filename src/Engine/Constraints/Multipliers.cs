namespace GradientSampling;

/// <summary>The rows' part of a certificate: the subproblem's weights on walls and on planes of the violation, in the user's units.</summary>
internal sealed class Multipliers(Arena arena, SampleSet samples, LinearRows linear, NonlinearRows nonlinear)
{
    private readonly Block<double> _linear = arena.Block(linear.Capacity);
    private readonly Block<double> _nonlinear = arena.Block(nonlinear.Count);
    private readonly Block<ConstraintTerm> _terms = arena.Block<ConstraintTerm>(nonlinear.Count > 0 ? samples.Gradients.Capacity : 0);
    private readonly Block<int> _indices = arena.Block<int>(nonlinear.Count > 0 ? samples.Gradients.Capacity : 0);
    private int _count;

    public ReadOnlySpan<double> Linear => _linear.Span[..linear.Count];

    /// <summary>For each row, the sum of its <see cref="Terms"/>.</summary>
    public ReadOnlySpan<double> Nonlinear => _nonlinear.Span;

    public ReadOnlySpan<ConstraintTerm> Terms => _terms.Span[.._count];

    public ReadOnlySpan<double> Point(int term) => samples.Point(_indices[term]);

    public void Withdraw() => _count = 0;

    public void Clear()
    {
        _linear.Span.Clear();
        _nonlinear.Span.Clear();
        _count = 0;
    }

    /// <summary>Reads the multipliers, and adds their terms to a certificate's sum. A linear row counts only within the radius of x.</summary>
    /// <returns>The linear rows' room, weighted.</returns>
    public double AddTerms(ReadOnlySpan<double> x, double radius, Span<double> residual, Span<double> magnitudes)
    {
        if (linear.Count + nonlinear.Count == 0)
            return 0;

        Clear();
        double slack = 0;
        ReadOnlySpan<int> support = samples.Subproblem.Support;
        for (int k = 0; k < support.Length; k++)
        {
            (int column, double weight) = (support[k], samples.Subproblem.SupportWeights[k]);
            if (column >= 0 && weight > 0 && samples.SourceOf(column) is >= 0 and int side)
            {
                (_indices[_count], _terms[_count]) = (column, new(side >> 1, weight * nonlinear.Factor(side)));
                _nonlinear.Span[side >> 1] += _terms[_count++].Multiplier;
                Add(weight, samples.Gradients[column], residual, magnitudes);
            }
            else if (column < 0 && Walls.LimitOf(~column) - x.Length is >= 0 and int row)
            {
                double multiplier = Walls.SignOf(~column) * weight;
                double room = linear.Room(row, x, isUpper: multiplier > 0);
                if (room > radius * linear.Norm(row))
                    continue;

                _linear.Span[row] = multiplier;
                slack += Math.Abs(multiplier) * room;
                Add(multiplier, linear[row], residual, magnitudes);
            }
        }

        return slack;
    }

    private static void Add(double weight, ReadOnlySpan<double> gradient, Span<double> residual, Span<double> magnitudes)
    {
        Vectors.AddScaled(residual, weight, gradient, residual);
        for (int i = 0; i < gradient.Length; i++)
            magnitudes[i] = Math.Max(magnitudes[i], Math.Abs(weight * gradient[i]));
    }
}
