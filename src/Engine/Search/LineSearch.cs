namespace GradientSampling;

/// <summary>A bracketing search for a step that meets the Armijo and weak Wolfe conditions. Under bounds it follows the ray's projection.</summary>
internal sealed class LineSearch(Arena arena, int dimension, Evaluator evaluator, Budget budget, Box box, RandomSource random)
{
    private const int MaxTrials = 120;
    private const int MaxPerturbations = 8;

    private readonly Point _trial = new(arena, dimension);
    private readonly Block _unperturbed = arena.Block(dimension);

    /// <summary>The point that the last search accepted.</summary>
    public Point Accepted { get; } = new(arena, dimension);

    /// <summary>Searches from the method's current point along its direction.</summary>
    /// <returns>The step taken; 0 is a null step.</returns>
    [MethodImpl(Compile.Hot)]
    public double Search<TObjective>(ref TObjective objective, Method method)
        where TObjective : IObjective, allows ref struct
    {
        Point current = method.Current;
        StepRule rule = method.StepRule;
        ReadOnlySpan<double> direction = method.Direction;
        Trial origin = new(0, current.Value, SlopeAt(current, direction));
        Bracket bracket = new(origin, origin, new(double.PositiveInfinity, double.NaN, double.NaN), 0);

        for (; bracket.Trials < MaxTrials && !budget.IsSpent; bracket.Trials++)
        {
            double step = rule.Propose(bracket);
            if (!(step > bracket.Lower.Step && step < bracket.Upper.Step))
                break;

            Vectors.AddScaled(current.X, step, direction, _trial.X);
            if (bracket.IsClosed && _trial.X.SequenceEqual(bracket.Lower.Step > 0 ? Accepted.X : current.X))
                break;

            if (!evaluator.Evaluate(ref objective, _trial) && _trial.Value < origin.Value)
                Perturb(ref objective, _trial, rule.PerturbationRadius(step));
            if (!_trial.IsUsable)
            {
                bracket.Upper = new(step, double.NaN, double.NaN);
                continue;
            }

            Trial trial = new(step, _trial.Value, SlopeAt(_trial, direction));
            method.Notice(_trial, step);
            if (!rule.Decreases(origin, trial))
            {
                bracket.Upper = trial;
                continue;
            }

            bracket.Lower = trial;
            Accepted.Swap(_trial);
            if (rule.Flattens(origin, trial))
                break;
        }

        return bracket.Lower.Step;
    }

    /// <summary>The paper's iterate perturbation: replaces a point that has no finite gradient by a random one, ever nearer to it, that has.</summary>
    public void Perturb<TObjective>(ref TObjective objective, Point point, double radius)
        where TObjective : IObjective, allows ref struct
    {
        point.X.CopyTo(_unperturbed.Span);
        for (int attempt = 1; attempt <= MaxPerturbations && !point.IsUsable && !budget.IsSpent; attempt++)
        {
            random.PointInBall(_unperturbed.Span, radius / attempt, point.X);
            evaluator.Evaluate(ref objective, point);
        }
    }

    [MethodImpl(Compile.Hot)]
    private double SlopeAt(Point point, ReadOnlySpan<double> direction)
    {
        if (!point.TouchesBound)
            return Vectors.Dot(point.Gradient, direction);

        ReadOnlySpan<double> x = point.X, gradient = point.Gradient;
        double slope = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (!box.Blocks(i, x[i], -direction[i], 0))
                slope += gradient[i] * direction[i];
        }

        return slope;
    }
}
