namespace GradientSampling;

/// <summary>Draws points uniformly from a ball and evaluates them, a round at a time.</summary>
internal sealed class BallSampler(Round round, Point sample, Evaluator evaluator, Budget budget, RandomSource random)
{
    // Points outside the domain are drawn again, but the domain may be a sliver of the ball.
    private const int MaxRounds = 4;

    /// <summary>Hands over up to <paramref name="count"/> samples with sound gradients.</summary>
    /// <param name="centre">The centre of the ball.</param>
    /// <param name="radius">Its radius.</param>
    /// <param name="units">Stretch it, if there are any.</param>
    /// <param name="count">How many are wanted.</param>
    /// <param name="take">Gets each sample.</param>
    public void Draw(ReadOnlySpan<double> centre, double radius, ReadOnlySpan<double> units, int count, Action<Point> take)
    {
        for (int attempt = 0; attempt < MaxRounds && count > 0 && !budget.IsSpent; attempt++)
        {
            round.Clear();
            for (int left = count; left > 0 && !round.IsFull && !budget.IsInterrupted(); left--)
            {
                Span<double> x = round.Add();
                random.PointInBall(centre, radius, x, units);
                if (!evaluator.Region.TryAdmit(x, out _))
                    round.RemoveLast();
            }

            evaluator.Prefetch(round);
            for (int k = 0; k < round.Count && !budget.IsSpent; k++)
            {
                if (evaluator.Evaluate(round, k, sample) && !sample.IsBlurred)
                {
                    take(sample);
                    count--;
                }
            }
        }
    }
}
