namespace GradientSampling;

/// <summary>A bracketing search for a step that meets the Armijo and weak Wolfe conditions. Under bounds it follows the ray's projection.</summary>
internal sealed class LineSearch(Arena arena, int dimension, Point current, Evaluator evaluator, Budget budget)
{
    private const int MaxTrials = 120;

    private readonly Point _trial = new(arena, dimension, evaluator.Rows.Count);
    private readonly Point _accepted = new(arena, dimension, evaluator.Rows.Count);
    private readonly Block<double> _s = arena.Block(dimension);
    private readonly Block<double> _v = arena.Block(dimension);

    /// <summary>s, the last move of the iterate.</summary>
    public Span<double> Displacement => _s.Span;

    /// <summary>v, the change of gradient over that move.</summary>
    public Span<double> GradientChange => _v.Span;

    /// <summary>Searches from the iterate, and moves it.</summary>
    /// <param name="direction">The direction.</param>
    /// <param name="rule">Which steps to try and to take.</param>
    /// <param name="notice">Sees each usable trial point, with its step.</param>
    /// <returns>The step taken; 0 is a null step.</returns>
    [MethodImpl(Compile.Hot)]
    public double Step(ReadOnlySpan<double> direction, StepRule rule, Action<Point, double>? notice = null)
    {
        Trial origin = new(0, current.Value, SlopeAt(current, direction));
        Bracket bracket = new(origin, origin, new(double.PositiveInfinity, double.NaN, double.NaN), 0);
        for (; bracket.Trials < MaxTrials && !budget.IsSpent; bracket.Trials++)
        {
            double step = rule.Propose(bracket);
            if (!(step > bracket.Lower.Step && step < bracket.Upper.Step))
                break;

            Vectors.AddScaled(current.X, step, direction, _trial.X);
            if (bracket.IsClosed && _trial.X.SequenceEqual(bracket.Lower.Step > 0 ? _accepted.X : current.X))
                break;

            if (!evaluator.Evaluate(_trial) && _trial.Value < origin.Value)
                evaluator.Perturb(_trial, rule.PerturbationRadius(step));
            if (!_trial.IsUsable)
            {
                bracket.Upper = new(step, double.NaN, double.NaN);
                continue;
            }

            Trial trial = new(step, _trial.Value, SlopeAt(_trial, direction));
            notice?.Invoke(_trial, step);
            if (!rule.Decreases(origin, trial))
            {
                bracket.Upper = trial;
                continue;
            }

            bracket.Lower = trial;
            _accepted.Swap(_trial);
            if (rule.Flattens(origin, trial))
                break;
        }

        if (bracket.Lower.Step > 0)
        {
            Vectors.AddScaled(_accepted.X, -1, current.X, Displacement);
            Vectors.AddScaled(_accepted.Gradient, -1, current.Gradient, GradientChange);
            current.Swap(_accepted);
        }

        return bracket.Lower.Step;
    }

    [MethodImpl(Compile.Hot)]
    private double SlopeAt(Point point, ReadOnlySpan<double> direction)
    {
        if (!point.TouchesBound)
            return Vectors.Dot(point.Gradient, direction);

        ReadOnlySpan<double> x = point.X, gradient = point.Gradient;
        Box box = evaluator.Region.Box;
        double slope = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (!box.Blocks(i, x[i], -direction[i], 0))
                slope += gradient[i] * direction[i];
        }

        return slope;
    }
}
