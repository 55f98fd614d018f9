namespace GradientSampling;

/// <summary>
/// The bundle as a certificate sees it. Planes from within the sampling ball lose the errors that do not matter, which
/// makes the subproblem the paper's. Planes from beyond it that carry weight can be pulled in.
/// </summary>
internal sealed class Ball(Arena arena, Point centre, Point sample, Bundle bundle, Round round, Evaluator evaluator, StoppingTest stop, Budget budget)
{
    /// <summary>The share of the radius at which samples are taken. The rest is room for rounding and for the best point to shift.</summary>
    public const double Rim = 0.9;

    private readonly SampleSet _samples = bundle.Samples;
    private readonly Subproblem _subproblem = bundle.Subproblem;
    private readonly Block<double> _offset = arena.Block(centre.X.Length);
    private readonly Block<int> _pulled = arena.Block<int>(bundle.Samples.Gradients.Capacity);

    /// <summary>Measures all planes from the centre.</summary>
    /// <param name="keepsFarPlanes">False drops those from beyond the ball.</param>
    [MethodImpl(Compile.Hot)]
    public void Recentre(bool keepsFarPlanes)
    {
        bundle.Recentre();
        for (int index = bundle.Count - 1; index >= 0 && !budget.IsInterrupted(); index--)
        {
            if (stop.Extent(bundle.Remeasure(index)) <= 1)
                Forgive(index);
            else if (!keepsFarPlanes && _samples.SourceOf(index) != Source.Floor)
                bundle.Remove(index);
        }
    }

    /// <summary>Adds the planes of a point within the ball.</summary>
    [MethodImpl(Compile.Hot)]
    public void Add(Point point)
    {
        long first = _samples.NextSerial;
        bundle.Add(point, nearness: 2 * stop.RadiusInUnits);
        for (int index = 0; index < bundle.Count; index++)
        {
            if (_samples.Serial(index) >= first)
                Forgive(index);
        }
    }

    /// <summary>How far the weighted planes lie below the merit at the centre. For a convex function that is all there is to gain nearby.</summary>
    [MethodImpl(Compile.Hot)]
    public double Gap()
    {
        double gap = 0;
        foreach (int column in _subproblem.Support)
            gap += column < 0 ? 0 : _subproblem.Weights[column] * bundle.Error(column);
        return gap;
    }

    /// <summary>
    /// Replaces each weighted plane from beyond the ball by one from the way there, all in one round. If a piece of a convex function
    /// is active at both ends of that way it is active all along, so at a vertex this takes one call for each point of the certificate.
    /// </summary>
    /// <returns>False if there was none. Stand-ins count, and are dropped.</returns>
    [MethodImpl(Compile.Hot)]
    public bool TryPullIn()
    {
        // From the last plane down, so that none of those still to come changes its place.
        round.Clear();
        bool hasDropped = false;
        for (int index = bundle.Count - 1; index >= 0 && !round.IsFull; index--)
        {
            int source = _samples.SourceOf(index);
            if (_subproblem.Weights[index] == 0 || source == Source.Floor)
                continue;

            Vectors.AddScaled(_samples.Point(index), -1, centre.X, _offset.Span);
            double extent = stop.Extent(_offset.Span);
            if (extent <= 1 && source != Source.StandIn)
                continue;

            Span<double> x = round.Add();
            Vectors.AddScaled(centre.X, Rim / extent, _offset.Span, x);
            _pulled[round.Count - 1] = index;
            if (source == Source.StandIn || !evaluator.Region.TryAdmit(x, out _))
            {
                round.RemoveLast();
                if (round.Count > 0)
                    break;
                bundle.Remove(index);
                hasDropped = true;
            }
        }

        evaluator.Prefetch(round);
        for (int k = 0; k < round.Count && !budget.IsSpent; k++)
        {
            Vectors.AddScaled(round[k], -1, centre.X, _offset.Span);
            if (evaluator.Evaluate(round, k, sample) && !sample.IsBlurred && stop.Extent(_offset.Span) <= 1)
                Forgive(bundle.Replace(_pulled[k], sample) ? _pulled[k] : bundle.Count - 1);
            else
                bundle.Remove(_pulled[k]);
        }

        return hasDropped || round.Count > 0;
    }

    [MethodImpl(Compile.Inline)]
    private void Forgive(int index) =>
        _subproblem.Errors[index] = Math.Max(0, bundle.Error(index) - (stop.ValueTolerance / 4 / (_subproblem.Groups[index] == Group.Objective ? 1 : _subproblem.Penalty)));
}
