namespace GradientSampling;

/// <summary>Scales the nonlinear rows, and keeps the penalty just high enough for the steps to lead to feasibility.</summary>
internal sealed class Steering(Point centre, NonlinearRows rows, Bundle bundle, Scales scales, StoppingTest stop)
{
    // A step must gain this share of what it takes off the violation.
    private const double KeptShare = 0.3;
    private const double Raise = 3;
    private const int MaxRaises = 8;

    // In slopes of the objective: past this the objective is lost in the rounding of the penalty.
    private const double LargestPenalty = 1e10;

    // A row's slope may drift from 1 by this factor before the planes are given up for new scales.
    private const double Drift = 100;

    private readonly Subproblem _subproblem = bundle.Subproblem;
    private double _largest;
    private bool _isRaw;

    /// <summary>Chooses the scales and the penalty at the centre. The bundle must then be cleared.</summary>
    /// <param name="isRaw">Weighs the rows in their own units, to find the least violation.</param>
    public void Begin(bool isRaw = false)
    {
        if (rows.Count == 0)
            return;

        double steepest = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            double slope = scales.Slope(centre.RowGradient(row)), excess = Math.Abs(rows.Excess(centre, row));
            rows.Scales[row] = double.IsNormal(1 / slope) ? 1 / slope : excess > 0 ? 1 / excess : 1;
            steepest = Math.Max(steepest, 1 / rows.Scales[row]);
        }

        if (isRaw)
            rows.Scales.Fill(1 / steepest);
        double objectiveSlope = scales.Slope(centre.Gradient) is > 0 and double some ? some : 1;
        (_isRaw, _largest) = (isRaw, LargestPenalty * objectiveSlope);
        SetPenalty(objectiveSlope);
        SetAllowances();
    }

    /// <summary>Solves the subproblem, with a higher penalty if its step would not do enough for the rows.</summary>
    [MethodImpl(Compile.Hot)]
    public void Solve(double share)
    {
        _subproblem.Solve(share);
        for (int raise = 0; raise < MaxRaises && rows.Count > 0 && NeglectsRows() && TryRaise(); raise++)
            _subproblem.Solve(share);
    }

    /// <returns>False if the penalty can rise no more.</returns>
    public bool TryRaise()
    {
        if (!(rows.Penalty < _largest))
            return false;
        SetPenalty(Raise * rows.Penalty);
        return true;
    }

    /// <summary>Follows a move of the centre.</summary>
    /// <returns>Whether the rows have new scales, so that the bundle must be cleared.</returns>
    public bool Follow()
    {
        if (rows.Count == 0)
            return false;

        SetAllowances();
        double multipliers = 0;
        bool hasDrifted = false;
        ReadOnlySpan<int> support = _subproblem.Support;
        for (int k = 0; k < support.Length; k++)
        {
            if (support[k] < 0 || bundle.Samples.SourceOf(support[k]) is not (>= 0 and int side))
                continue;

            double slope = rows.Scales[side >> 1] * scales.Slope(centre.RowGradient(side >> 1));
            multipliers += _subproblem.SupportWeights[k];
            if (double.IsNormal(slope) && slope is < 1 / Drift or > Drift && !_isRaw)
                (rows.Scales[side >> 1], hasDrifted) = (rows.Scales[side >> 1] / slope, true);
        }

        double enough = Math.Max(Raise * multipliers, scales.Slope(centre.Gradient) / Raise);
        if (enough < rows.Penalty / Raise && !hasDrifted)
            SetPenalty(rows.Penalty / Raise);
        return hasDrifted;
    }

    private bool NeglectsRows()
    {
        double drop = rows.Penalty * _subproblem.ViolationGain;
        return drop < -1e-6 * _subproblem.Gain || _subproblem.Gain < KeptShare * drop;
    }

    private void SetPenalty(double penalty) => rows.Penalty = _subproblem.Penalty = penalty;

    /// <summary>A row is met if it is within the tolerance, and no farther off than a step across the sampling ball could mend.</summary>
    private void SetAllowances()
    {
        for (int row = 0; row < rows.Count; row++)
        {
            double withinBall = Math.Min(Vectors.Norm(centre.RowGradient(row)) * stop.Radius, scales.Slope(centre.RowGradient(row)) * stop.RadiusInUnits);
            rows.Allowances[row] = Math.Max(Math.Min(stop.Tolerance, withinBall) / 10, 8 * NonlinearRows.RoundingAt(centre, row));
        }
    }
}
