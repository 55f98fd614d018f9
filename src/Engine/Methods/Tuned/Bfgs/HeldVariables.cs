namespace GradientSampling;

/// <summary>The variables that BFGS holds on their bounds. Their rows of W are zero.</summary>
internal sealed class HeldVariables(Arena arena, Point current, Box box, Scales scales)
{
    // Near kinks one gradient says little about a bound's multiplier, so a running mean stands in for it.
    private const double MeanRate = 0.1;
    private const double Urgency = 1e-6;
    private const int MaxConditioned = 4;

    private readonly Block<State> _states = arena.Block<State>(current.X.Length);
    private readonly Block<int> _indices = arena.Block<int>(current.X.Length);
    private int _count;

    // The states begin as whatever the memory held.
    private bool _hasHistory = true;

    public void Clear()
    {
        if (_hasHistory)
            _states.Span.Clear();
        (_count, _hasHistory) = (0, false);
    }

    /// <summary>Zeroes their entries again, after W's diagonal has been raised, and forgets how long they had to wait.</summary>
    public void Restate(InverseHessian inverseHessian)
    {
        foreach (int i in _indices.Span[.._count])
        {
            inverseHessian.Isolate(i, 0);
            _states[i].Wait = 0;
        }
    }

    /// <summary>Holds the variables that the direction, the negative of <paramref name="image"/>, would carry out of the box.</summary>
    /// <returns>Whether there were any.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Hold(InverseHessian inverseHessian, ReadOnlySpan<double> image)
    {
        if (!current.TouchesBound)
            return false;

        ReadOnlySpan<double> x = current.X;
        int first = _count;
        for (int i = 0; i < x.Length; i++)
        {
            if (image[i] != 0 && box.Blocks(i, x[i], image[i], 0) && !_states[i].IsHeld)
                _indices[_count++] = i;
        }

        // Conditioning keeps more of what W knows, but costs an update for each variable.
        bool areFew = _count - first <= MaxConditioned;
        foreach (int i in _indices.Span[first.._count])
        {
            _states[i] = _states[i] with { IsHeld = true, MeanGradient = current.Gradient[i], Streak = 0 };
            if (areFew)
                inverseHessian.Condition(i);
            else
                inverseHessian.Isolate(i, 0);
        }

        _hasHistory |= _count > first;
        return _count > first;
    }

    /// <summary>Frees the variables that have pulled inward for long enough. Each release doubles a variable's next wait.</summary>
    /// <param name="inverseHessian">The stored W.</param>
    /// <param name="decrease">A freed variable gets the diagonal entry that promises this decrease at its usual steepness.</param>
    /// <returns>Whether there were any.</returns>
    [MethodImpl(Compile.Hot)]
    public bool Release(InverseHessian inverseHessian, double decrease)
    {
        ReadOnlySpan<double> x = current.X, gradient = current.Gradient;
        int before = _count;
        bool isUrgent = _count > 0 && FreeSteepness() < Urgency;
        for (int k = _count - 1; k >= 0; k--)
        {
            int i = _indices[k];
            ref State state = ref _states[i];
            state.MeanGradient += MeanRate * (gradient[i] - state.MeanGradient);
            state.Streak = PullsInward(i, x[i], state.MeanGradient) ? state.Streak + 1 : 0;
            if (((state.Streak > state.Wait || isUrgent) && PullsInward(i, x[i], gradient[i])) || !box.Touches(i, x[i]))
            {
                state = state with { IsHeld = false, Wait = Math.Min((2 * state.Wait) + 2, short.MaxValue) };
                _indices[k] = _indices[--_count];
                _indices[_count] = i;
            }
        }

        foreach (int i in _indices.Span[_count..before])
        {
            double diagonal = decrease / scales.Steepness[i] / scales.Steepness[i];
            inverseHessian.Isolate(i, double.IsNormal(diagonal) ? diagonal : 1);
        }

        return _count < before;
    }

    /// <summary>The largest free component of the gradient, relative to how steep its variable has been.</summary>
    private double FreeSteepness()
    {
        ReadOnlySpan<double> gradient = current.Gradient, steepness = scales.Steepness;
        double largest = 0;
        for (int i = 0; i < gradient.Length; i++)
        {
            if (!_states[i].IsHeld && Math.Abs(gradient[i]) > largest * steepness[i])
                largest = Math.Abs(gradient[i]) / steepness[i];
        }

        return largest;
    }

    private bool PullsInward(int index, double x, double gradient) => gradient != 0 && !box.Blocks(index, x, gradient, 0);

    private record struct State(double MeanGradient, int Streak, int Wait, bool IsHeld);
}
