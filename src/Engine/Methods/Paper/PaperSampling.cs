namespace GradientSampling;

/// <summary>The paper's sample set update: which points stay after a step, and when more are drawn.</summary>
internal sealed class PaperSampling
{
    private readonly PaperSamplingRule _rule;
    private readonly Point _current;
    private readonly SampleSet _samples;
    private readonly Metric _metric;
    private readonly BallSampler _sampler;
    private readonly Action<Point> _add;
    private long _iterateSerial;

    public PaperSampling(Arena arena, PaperOptions options, Point current, SampleSet samples, Metric metric, Evaluator evaluator, Budget budget, RandomSource random)
    {
        (_rule, _current, _samples, _metric, _add) = (options.SamplingRule, current, samples, metric, Add);
        PerRound = Math.Min(options.SamplesPerRound, samples.Gradients.Capacity - 1);
        _sampler = new(new(arena, current.X.Length, PerRound, hasGradients: true), new(arena, current.X.Length), evaluator, budget, random);
    }

    public int PerRound { get; }

    public int RoundsToFill => _samples.Gradients.Capacity / PerRound;

    public long Rounds { get; private set; }

    public bool IsFull => _samples.IsFull;

    /// <summary>The iterate's index among the samples.</summary>
    public int Iterate => _samples.IndexOf(_iterateSerial);

    /// <summary>Whether the next direction is plain BFGS. The authors' rule keeps earlier points even then, for later.</summary>
    public bool UsesGradientAlone { get; private set; }

    /// <summary>Whether the last subproblem had all the old samples behind it, and they are all still here.</summary>
    public bool HasOnlyGrown { get; private set; }

    public void Begin()
    {
        _samples.Clear();
        AddIterate();
        (UsesGradientAlone, Rounds) = (true, 0);
    }

    /// <summary>Tells the full subproblem that W has changed.</summary>
    public void FollowMetric() => _samples.Subproblem.Use(_metric);

    public void Update(double radius, bool moved, bool radiusShrank, bool dropsSamples)
    {
        HasOnlyGrown = !moved && !radiusShrank && !(UsesGradientAlone && _samples.Count > 1);
        UsesGradientAlone = dropsSamples;
        if (dropsSamples && _rule == PaperSamplingRule.Stated)
            _samples.Clear();
        else if (moved || radiusShrank)
            _samples.KeepWithin(_current.X, radius);

        if (moved)
            AddIterate();
        if (dropsSamples)
            return;

        Rounds++;
        _sampler.Draw(_current.X, radius, [], PerRound, _add);
    }

    private void AddIterate()
    {
        _iterateSerial = _samples.NextSerial;
        Add(_current);
        FollowMetric();
    }

    private void Add(Point sample)
    {
        if (_samples.IsFull)
        {
            _samples.RemoveAt(_samples.Oldest(_iterateSerial, idleOnly: false));
            HasOnlyGrown = false;
        }

        _samples.Add(sample.X, sample.Gradient, sample.Value, sample.IsBlurred ? Source.StandIn : Source.Objective);
    }
}
