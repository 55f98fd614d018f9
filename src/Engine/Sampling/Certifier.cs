namespace GradientSampling;

/// <summary>Works out, from the samples alone and as a user would, what a set of weights proves about the best point.</summary>
internal sealed class Certifier(Arena arena, SampleSet samples, Evaluator evaluator)
{
    private readonly Point _best = evaluator.Best;
    private readonly Block<int> _indices = arena.Block<int>(samples.Gradients.Capacity);
    private readonly Block<double> _weights = arena.Block(samples.Gradients.Capacity);
    private readonly Block<double> _residual = arena.Block(evaluator.Best.X.Length);
    private readonly Block<double> _magnitudes = arena.Block(evaluator.Best.X.Length);
    private int _count;

    public Multipliers Multipliers { get; } = new(arena, samples, evaluator.Region.Rows, evaluator.Rows);

    /// <summary>The weights of the objective's gradients.</summary>
    public ReadOnlySpan<double> Weights => _weights.Span[.._count];

    /// <summary>The weighted sum of gradients, less the components that push against a bound within the radius.</summary>
    public ReadOnlySpan<double> Residual => _residual.Span;

    /// <summary>For each variable, the largest term of that sum.</summary>
    public ReadOnlySpan<double> Magnitudes => _magnitudes.Span;

    public double Stationarity { get; private set; }

    public double Radius { get; private set; }

    /// <summary>What could be gained by moving onto the bounds and rows that the certificate leans on.</summary>
    public double Slack { get; private set; }

    public bool HasStandIn { get; private set; }

    public ReadOnlySpan<double> Point(int index) => samples.Point(_indices[index]);

    public void Clear()
    {
        Withdraw();
        Multipliers.Clear();
    }

    /// <summary>Drops the proof, and leaves the multipliers as estimates.</summary>
    public void Withdraw()
    {
        _count = 0;
        Multipliers.Withdraw();
    }

    /// <summary>Draws up the certificate for these weights. Whether its figures are good enough is for the caller to judge.</summary>
    /// <param name="weights">One for each sample.</param>
    /// <param name="leastRadius">The radius is this, or the distance of the farthest point if that is more.</param>
    /// <param name="isRadiusFixed">The caller sees to it that the points lie within that radius.</param>
    [MethodImpl(Compile.Hot)]
    public void Draw(ReadOnlySpan<double> weights, double leastRadius, bool isRadiusFixed = false)
    {
        double total = 0, farthest = 0;
        (_count, HasStandIn) = (0, false);
        for (int index = 0; index < weights.Length; index++)
        {
            int source = samples.SourceOf(index);
            if (weights[index] > 0 && source != Source.Floor && !isRadiusFixed)
                farthest = Math.Max(farthest, Vectors.Distance(samples.Point(index), _best.X));
            if (weights[index] > 0 && Source.GroupOf(source) == Group.Objective)
            {
                total += weights[index];
                HasStandIn |= source == Source.StandIn;
                _indices[_count++] = index;
            }
        }

        Span<double> residual = _residual.Span, magnitudes = _magnitudes.Span;
        residual.Clear();
        magnitudes.Clear();
        for (int i = 0; i < _count; i++)
        {
            _weights[i] = weights[_indices[i]] / total;
            samples.Gradients.AddTo(residual, _weights[i], _indices[i]);
            Vectors.MaxMagnitudes(samples.Gradients[_indices[i]], magnitudes);
        }

        // The margin covers a checker that sums its distances in another order.
        Radius = Math.Max(leastRadius, farthest * (1 + 1e-9));
        Slack = Multipliers.AddTerms(_best.X, Radius, residual, magnitudes) + evaluator.Region.Box.Project(_best.X, Radius, residual);
        Stationarity = _count > 0 ? Vectors.MaxMagnitude(residual) : double.NaN;
    }
}
