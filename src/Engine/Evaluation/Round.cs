namespace GradientSampling;

/// <summary>Points that do not depend on each other's results, laid out as a <see cref="BatchObjective"/> takes them.</summary>
internal sealed class Round(Arena arena, int dimension, int capacity, bool hasGradients)
{
    private const int LeastEntries = 1 << 16;
    private const int MostEntries = 1 << 20;

    private readonly Block<double> _points = arena.Block(Entries(dimension, capacity));
    private readonly Block<double> _gradients = arena.Block(hasGradients ? Entries(dimension, capacity) : 0);
    private readonly Block<double> _values = arena.Block(capacity);

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    /// <summary>How many leading points have their results from a batch.</summary>
    public int Fetched { get; private set; }

    public Span<double> this[int index] => _points.Span.Slice(index * dimension, dimension);

    /// <summary>The capacity for as many of the wanted points as take modest memory, beside so many samples. More go in several rounds.</summary>
    public static int CapacityFor(int dimension, long wanted, int samples) =>
        (int)Math.Clamp(Math.Clamp(samples, LeastEntries / dimension, MostEntries / dimension), 1, wanted);

    public void Clear() => Count = Fetched = 0;

    /// <returns>The place for one more point.</returns>
    public Span<double> Add() => this[Count++];

    public void RemoveLast() => Count--;

    /// <summary>Has the leading points evaluated in one call.</summary>
    public void Fetch(BatchObjective objective, int count)
    {
        Span<double> gradients = hasGradients ? _gradients.Span[..(count * dimension)] : [];
        gradients.Clear();
        objective.EvaluateBatch(_points.Span[..(count * dimension)], _values.Span[..count], gradients);
        Fetched = count;
    }

    /// <returns>A fetched point's value.</returns>
    public double Read(int index, Span<double> gradient)
    {
        if (hasGradients)
            _gradients.Span.Slice(index * dimension, dimension).CopyTo(gradient);
        return _values.Span[index];
    }

    // An impossible length is reported by the arena, with the bytes that it would take.
    private static int Entries(int dimension, int capacity) => (int)Math.Min(int.MaxValue, (long)dimension * capacity);
}
