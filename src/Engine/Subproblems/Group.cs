namespace GradientSampling;

/// <summary>What a column of the subproblem belongs to, which decides what its weight may be.</summary>
internal enum Group : byte
{
    /// <summary>A plane under the objective. These weights sum to 1.</summary>
    Objective,

    /// <summary>A plane under the violation of the nonlinear constraints. These weights sum to the penalty.</summary>
    Violation,

    /// <summary>A bound or a linear row. Its weight is part of no sum.</summary>
    Wall,
}
