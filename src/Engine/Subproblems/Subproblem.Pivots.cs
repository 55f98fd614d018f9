namespace GradientSampling;

// How columns enter and leave the active set.
internal sealed partial class Subproblem
{
    private void Evict(int position)
    {
        if (Support[position] >= 0)
            _weights.Span[Support[position]] = 0;
        _active.RemoveAt(position);
        _solutionIsStale = true;
        Restore();
        (_idle, _leastObjective, _leastNorm) = (0, _gain - (SquaredNorm / 2), SquaredNorm);
    }

    private void Enter(int column, Group group)
    {
        if (_active.IsFull)
            return;

        // A lone plane with no slope gave its group's shift no size.
        bool hasSize = group == Group.Wall || _active.MeanSquaredNorm(group) > 0;
        _active.Append(column, group, 0, _metric);
        if (!hasSize)
            _active.Refactor(_metric);
        if (_active.Count > 0)
            _residuals.Span[_active.Count - 1] = column < 0 ? WallLevel(~column) : -_violation / (group == Group.Objective ? 1 : Penalty);
    }

    /// <summary>Refuses a wall that the active columns imply and only rounding passes. Nothing would exchange it, so the factor would stay singular.</summary>
    private bool TryEnterWall(int wall)
    {
        int position = _active.Count;
        Enter(~wall, Group.Wall);
        if (_active.Count <= position || !_active.IsDependent(position) || -_residuals.Span[position] > LevelRounding * Math.Sqrt(_active.SquaredNorms[position]) * Math.Sqrt(TotalSquaredNorm))
            return true;

        _active.RemoveAt(position);
        return false;
    }

    /// <summary>Wolfe's minor cycles: move towards the minimizer over the active columns, dropping each whose weight reaches zero.</summary>
    [MethodImpl(Compile.Hot)]
    private void MinimizeOverActiveSet()
    {
        Span<double> residuals = _residuals.Span, changes = _changes.Span, correction = _correction.Span;
        changes[.._active.Count].Clear();
        correction.Clear();
        for (double fraction = 0; fraction < 1 && _active.Count > 1 && !_budget.IsInterrupted();)
        {
            Span<double> step = _step.Span[.._active.Count], weights = _active.Weights;
            residuals[..step.Length].CopyTo(step);
            _active.SolveForStep(step);
            if (!Vectors.AllFinite(step))
                break;

            fraction = LongestFeasibleFraction(step, out int blocking);
            Vectors.AddScaled(weights, fraction, step, weights);
            Vectors.AddScaled(changes[..step.Length], fraction, step, changes[..step.Length]);
            Vectors.Scale(1 - fraction, residuals[..step.Length], residuals[..step.Length]);
            if (blocking >= 0)
                Leave(blocking);
        }

        for (int i = _active.Count - 1; i >= 0; i--)
        {
            if (_active.Weights[i] <= 0 && !IsSignFree(i))
                Leave(i);
            else if (Support[i] >= 0)
                _weights.Span[Support[i]] = _active.Weights[i];
        }

        if (_budget.IsSpent)
            return;

        // Correcting Gy and WGy, rather than forming them anew, keeps their errors small beside themselves and not merely beside the columns.
        _columns.AddCombination(Support, changes[.._active.Count], correction);
        Vectors.AddScaled(Combination, 1, correction, _combination.Span);

        // A product with W errs in proportion to its argument, so it takes the smaller of the two.
        if (Vectors.MaxMagnitude(Combination) < Vectors.MaxMagnitude(correction))
        {
            _metric.Apply(Combination, _image.Span);
            return;
        }

        _metric.Apply(correction, _correctionImage.Span);
        Vectors.AddScaled(Image, 1, _correctionImage.Span, _image.Span);
    }

    private void Leave(int position)
    {
        int column = Support[position], count = _active.Count;
        _columns.AddTo(_correction.Span, _changes.Span[position] - _active.Weights[position], column);
        if (column >= 0)
            _weights.Span[column] = 0;
        _residuals.Span[(position + 1)..count].CopyTo(_residuals.Span[position..]);
        _changes.Span[(position + 1)..count].CopyTo(_changes.Span[position..]);
        _active.RemoveAt(position);
    }

    private bool IsSignFree(int position) => Support[position] < 0 && _columns.Walls!.IsEquation(~Support[position]);

    [MethodImpl(Compile.Hot)]
    private double LongestFeasibleFraction(ReadOnlySpan<double> step, out int blocking)
    {
        ReadOnlySpan<double> weights = SupportWeights;
        double fraction = 1;
        blocking = -1;
        for (int i = 0; i < step.Length; i++)
        {
            if (weights[i] < -fraction * step[i] && step[i] < 0 && !IsSignFree(i) && (Support[i] < 0 || _active.Size(_active.Groups[i]) > 1))
                (fraction, blocking) = (Math.Max(0, weights[i] / -step[i]), i);
        }

        return fraction;
    }
}
