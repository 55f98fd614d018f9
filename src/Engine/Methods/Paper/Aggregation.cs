namespace GradientSampling;

/// <summary>
/// The small subproblem of the paper's Algorithm 3. After a null step its columns are the iterate's
/// gradient, the last combination Gy, and the gradients sampled since.
/// </summary>
internal sealed class Aggregation
{
    public const int IterateColumn = 0;
    public const int AggregateColumn = 1;
    private const int FirstNewColumn = 2;

    private readonly SampleSet _samples;
    private readonly Block<double> _weights;
    private int _oldCount;

    public Aggregation(Arena arena, int dimension, int samplesPerRound, SampleSet samples, Metric metric, IDenseAlgebra algebra, Budget budget)
    {
        _samples = samples;
        _weights = arena.Block(samples.Gradients.Capacity);
        Subproblem = new(arena, dimension, new(arena, dimension, samplesPerRound + FirstNewColumn), 0, metric, algebra, budget);
    }

    public Subproblem Subproblem { get; }

    /// <summary>The last solution, as one weight for each sample that there was then.</summary>
    public ReadOnlySpan<double> Weights => _weights.Span[.._oldCount];

    /// <summary>Records a solution over the full sample set.</summary>
    public void Remember(ReadOnlySpan<double> weights)
    {
        weights.CopyTo(_weights.Span);
        _oldCount = weights.Length;
    }

    /// <summary>Sets up the iterate's gradient as the only column.</summary>
    public void GatherGradientAlone(int iterate)
    {
        Subproblem.Clear();
        Subproblem.Add(_samples.Gradients[iterate]);
        _oldCount = _samples.Count;
    }

    /// <summary>Sets up the columns. Since the last solution, samples must have been added only.</summary>
    public void Gather(int iterate, ReadOnlySpan<double> lastCombination)
    {
        Subproblem.Clear();
        Subproblem.Add(_samples.Gradients[iterate]);
        Subproblem.Add(lastCombination);
        for (int index = _oldCount; index < _samples.Count; index++)
            Subproblem.Add(_samples.Gradients[index]);
    }

    /// <summary>Spreads the aggregate's weight over the samples behind it, which gives a feasible point of the full subproblem.</summary>
    public void Expand(int iterate)
    {
        ReadOnlySpan<double> solution = Subproblem.Weights;
        Span<double> weights = _weights.Span;
        if (solution.Length > AggregateColumn)
        {
            Vectors.Scale(solution[AggregateColumn], Weights, weights[.._oldCount]);
            solution[FirstNewColumn..].CopyTo(weights[_oldCount..]);
        }
        else
        {
            weights[.._oldCount].Clear();
        }

        weights[iterate] += solution[IterateColumn];
        _oldCount = _samples.Count;
    }
}
