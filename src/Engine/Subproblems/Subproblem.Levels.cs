namespace GradientSampling;

// How far the weights are from optimal, and which column should enter.
internal sealed partial class Subproblem
{
    // What the last survey found, all divided by t.
    private double _gain;
    private double _violationGain;
    private double _shortfall;
    private double _spread;
    private double _violation;
    private int _entering;

    private double WallLevel(int wall) => _columns.Walls!.Dot(wall, Image) + (_columns.Walls.Room(wall) / Reach);

    /// <summary>Finds what each column promises, its level, and how far that is from the weighted mean of its group.</summary>
    [MethodImpl(Compile.Hot)]
    private void Survey()
    {
        ReadOnlySpan<int> support = Support;
        ReadOnlySpan<double> errors = Errors, weights = SupportWeights;
        Span<double> levels = _levels.Span[..errors.Length], residuals = _residuals.Span[..support.Length];
        Vectors.AddScaled(Slopes, 1 / Reach, errors, levels);
        double error = 0;
        for (int i = 0; i < support.Length; i++)
        {
            int column = support[i];
            if (column < 0)
                (residuals[i], error) = (WallLevel(~column), error + (weights[i] * _columns.Walls!.Room(~column)));
            else
                (residuals[i], error, levels[column]) = (levels[column], error + (weights[i] * errors[column]), double.PositiveInfinity);
        }

        (_gain, _shortfall, _spread, _violation, _violationGain) = (SquaredNorm + (error / Reach), 0, 0, 0, 0);
        Survey(Group.Objective, 1, levels, residuals);
        if (Penalty > 0)
            _violationGain = Survey(Group.Violation, Penalty, levels, residuals);
        if (_active.Size(Group.Wall) > 0)
            SurveyWalls(residuals);
        _spread = support.Length > 1 ? _spread : 0;
    }

    /// <param name="group">A group of planes.</param>
    /// <param name="mass">The sum of its weights.</param>
    /// <param name="levels">Those of the idle planes. The others' are infinite.</param>
    /// <param name="residuals">The levels of the support, from which the mean is taken off.</param>
    /// <returns>The mean.</returns>
    [MethodImpl(Compile.Hot)]
    private double Survey(Group group, double mass, ReadOnlySpan<double> levels, Span<double> residuals)
    {
        ReadOnlySpan<double> weights = SupportWeights;
        ReadOnlySpan<Group> groups = _active.Groups;
        double mean = 0, lowest = 0, highest = 0;
        for (int i = 0; i < residuals.Length; i++)
            mean += groups[i] == group ? weights[i] * residuals[i] : 0;
        mean /= mass;
        for (int i = 0; i < residuals.Length; i++)
        {
            if (groups[i] == group)
                (lowest, highest) = (double.MinNative(lowest, residuals[i] -= mean), double.MaxNative(highest, residuals[i]));
        }

        (int entering, double least) = (-1, mean);
        groups = Groups;
        for (int column = 0; column < levels.Length; column++)
        {
            if (levels[column] < least && groups[column] == group)
                (entering, least) = (column, levels[column]);
        }

        if (mass * (mean - least) > _violation)
            (_entering, _violation) = (entering, mass * (mean - least));
        _shortfall += mass * Math.Max(mean - least, -lowest);
        _spread = Math.Max(_spread, mass * Math.Max(highest, -lowest));
        return mean;
    }

    private void SurveyWalls(ReadOnlySpan<double> residuals)
    {
        ReadOnlySpan<double> weights = SupportWeights;
        ReadOnlySpan<int> support = Support;
        double sum = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            if (support[i] < 0)
                (sum, _spread) = (sum + (weights[i] * residuals[i]), double.MaxNative(_spread, Math.Abs(weights[i] * residuals[i])));
        }

        _shortfall += Math.Abs(sum);
    }
}
