namespace GradientSampling;

/// <summary>Finds d = -WGy. The variant decides whether G may be aggregated, and whether y must be optimal.</summary>
internal sealed class PaperDirection(
    Arena arena, int dimension, PaperOptions options, SampleSet samples, PaperSampling sampling, Metric metric, IDenseAlgebra algebra, Budget budget)
{
    private readonly InexactTest _inexactTest = new(options);
    private readonly Aggregation _aggregation = new(arena, dimension, sampling.PerRound, samples, metric, algebra, budget);
    private readonly Block<double> _vector = arena.Block(dimension);

    /// <summary>d.</summary>
    public ReadOnlySpan<double> Vector => _vector.Span;

    /// <summary>The subproblem that gave d, full or aggregated.</summary>
    public Subproblem Solved { get; private set; } = samples.Subproblem;

    /// <summary>y, one weight for each sample.</summary>
    public ReadOnlySpan<double> Weights => _aggregation.Weights;

    /// <summary>Whether d'Hd is at least ξ ‖d‖².</summary>
    public bool HasCurvature => Solved.SquaredNorm >= options.ResetCurvature * Vectors.Dot(Vector, Vector);

    public long Subproblems { get; private set; }

    public long StoppedEarly { get; private set; }

    public void Begin() => (Subproblems, StoppedEarly) = (0, 0);

    /// <summary>The test that shrinks the radius.</summary>
    public bool IsShortBeside(double radius) => _inexactTest.IsShort(Solved, radius);

    /// <param name="inexactness">σ.</param>
    /// <param name="radius">ε.</param>
    public void Find(double inexactness, double radius)
    {
        int iterate = sampling.Iterate;
        if (sampling.UsesGradientAlone)
        {
            _aggregation.GatherGradientAlone(iterate);
            Solve(_aggregation.Subproblem, Aggregation.IterateColumn, Aggregation.IterateColumn, inexactness, radius);
            _aggregation.Expand(iterate);
        }
        else if (options.Variant == PaperVariant.Aggregated && sampling.HasOnlyGrown && !sampling.IsFull)
        {
            _aggregation.Gather(iterate, Solved.Combination);
            Solve(_aggregation.Subproblem, Aggregation.IterateColumn, Aggregation.AggregateColumn, inexactness, radius);
            _aggregation.Expand(iterate);
        }
        else
        {
            Solve(samples.Subproblem, iterate, iterate, inexactness, radius);
            _aggregation.Remember(Solved.Weights);
        }

        Vectors.Scale(-1, Solved.Image, _vector.Span);
    }

    private void Solve(Subproblem subproblem, int iterateColumn, int startColumn, double inexactness, double radius)
    {
        Solved = subproblem;
        Subproblems++;
        if (options.StartsCold)
            subproblem.Restart();
        if (options.Variant == PaperVariant.Exact)
        {
            subproblem.Solve(startColumn: startColumn);
            return;
        }

        subproblem.Begin(startColumn);
        StoppedEarly += _inexactTest.Solve(subproblem, iterateColumn, inexactness, radius) ? 1 : 0;
    }
}
