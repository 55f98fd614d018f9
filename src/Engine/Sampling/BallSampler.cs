namespace GradientSampling;

/// <summary>Draws points uniformly from a ball and evaluates them, one by one or in a batch.</summary>
internal sealed class BallSampler(Arena arena, int dimension, int largestRound, Evaluator evaluator, Budget budget, Box box, RandomSource random)
{
    // Points outside the domain are drawn again, but the domain may be a sliver of the ball.
    private const int MaxRounds = 4;

    private readonly Block _points = arena.Block(RoundLength(dimension, largestRound));
    private readonly Block _gradients = arena.Block(RoundLength(dimension, largestRound));
    private readonly Block _values = arena.Block(largestRound);

    /// <summary>Gives the method up to <paramref name="count"/> usable samples from its ball.</summary>
    public void Draw<TObjective>(ref TObjective objective, Method method, int count)
        where TObjective : IObjective, allows ref struct
    {
        BatchObjective? batch = typeof(TObjective).IsValueType ? null : Unsafe.As<TObjective, object>(ref objective) as BatchObjective;
        for (int round = 0; round < MaxRounds && count > 0 && !budget.IsSpent; round++)
        {
            int size = DrawPoints(method, count);
            Span<double> points = _points.Span[..(size * dimension)], gradients = _gradients.Span[..points.Length], values = _values.Span[..size];
            if (batch is not null && size > 0 && !evaluator.CallBatch(batch, points, values, gradients))
                return;

            for (int i = 0; i < size && !budget.IsSpent; i++)
            {
                Span<double> x = points.Slice(i * dimension, dimension), gradient = gradients.Slice(i * dimension, dimension);
                if (batch is null ? evaluator.Evaluate(ref objective, x, gradient, out values[i]) : evaluator.Record(x, gradient, values[i]))
                {
                    method.AddSample(x, gradient, values[i]);
                    count--;
                }
            }
        }
    }

    // An impossible length is reported by the arena, with the bytes that it would take.
    private static int RoundLength(int dimension, int largestRound) => (int)Math.Min(int.MaxValue, (long)dimension * largestRound);

    /// <returns>How many finite points it drew.</returns>
    private int DrawPoints(Method method, int count)
    {
        if (budget.EvaluationsLeft <= 0)
            budget.End(SolveStatus.EvaluationLimit);

        int size = 0;
        for (long left = Math.Min(count, budget.EvaluationsLeft); left > 0 && !budget.IsInterrupted(); left--)
        {
            Span<double> x = _points.Span.Slice(size * dimension, dimension);
            random.PointInBall(method.Current.X, method.Radius, x, method.BallUnits);
            box.Clamp(x);
            if (Vectors.AllFinite(x))
                size++;
        }

        return size;
    }
}
