namespace GradientSampling;

/// <summary>
/// The second-order correction. A step along curved rows leaves them, and the penalty may reject it however good it is.
/// So the rows' planes are shifted by what they missed at the trial, and the step is found and tried once more.
/// </summary>
internal sealed class Correction(Arena arena, Point centre, NonlinearRows rows, Bundle bundle, Stepper stepper, Scales scales)
{
    // A row that misses by more than this share of the step's length has met a kink, which no shift mends.
    private const double LargestMiss = 0.3;

    private readonly Subproblem _subproblem = bundle.Subproblem;
    private readonly Block<double> _foretold = arena.Block(2 * rows.Count);
    private readonly Point _corrected = new(arena, rows.Count > 0 ? centre.X.Length : 0, rows.Count);

    /// <summary>Replaces a rejected trial by a corrected one, if the rows alone were to blame and that one gains enough.</summary>
    public bool TryMend(double enough)
    {
        Point trial = stepper.Trial;
        double merit = rows.Merit(centre), foretold = rows.Violation(centre) - _subproblem.ViolationGain;
        if (rows.Count == 0 || merit - trial.Value - (rows.Penalty * foretold) < enough || rows.Violation(trial) - foretold > LargestMiss * scales.Length(stepper.Step))
            return false;

        Shift(trial);
        _subproblem.Solve();
        stepper.Aim();
        bool gains = stepper.TakeWhole(_corrected) && merit - rows.Merit(_corrected) >= enough;
        for (int index = 0; index < bundle.Count; index++)
            _subproblem.Errors[index] = bundle.Error(index);
        if (gains)
            trial.Swap(_corrected);
        return gains;
    }

    private void Shift(Point trial)
    {
        Span<double> foretold = _foretold.Span, errors = _subproblem.Errors;
        foretold.Fill(double.NegativeInfinity);
        for (int index = 0; index < errors.Length; index++)
        {
            if (bundle.Samples.SourceOf(index) is >= 0 and int side)
                foretold[side] = Math.Max(foretold[side], bundle.Height(index, stepper.Step));
        }

        // The whole group may move by a constant, which keeps its errors from turning negative.
        double least = 0;
        for (int index = 0; index < errors.Length; index++)
        {
            if (bundle.Samples.SourceOf(index) is >= 0 and int side)
                least = Math.Min(least, errors[index] -= rows.Beyond(trial, side) - foretold[side]);
        }

        for (int index = 0; index < errors.Length; index++)
            errors[index] -= _subproblem.Groups[index] == Group.Violation ? least : 0;
    }
}
