namespace GradientSampling.Tests;

/// <summary>What a solve owes. Each level includes those before it.</summary>
internal enum Owed
{
    /// <summary>No success away from the minimum.</summary>
    Honesty,
    Minimum,
    Success,
    Certificate,
}

/// <summary>An input as users have them, with its minimum and how nearly that must be met.</summary>
internal sealed record Awkward(string Name, Owed Owed, ObjectiveFunction Function, double[] Start, double Minimum, double Gap)
{
    public bool HasGradient { get; init; } = true;

    public long MostCalls { get; init; } = long.MaxValue;

    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    public Awkward ByValues(Owed owed, long mostCalls = long.MaxValue) => this with { Name = $"{Name}, no gradient", Owed = owed, HasGradient = false, MostCalls = mostCalls };

    public bool IsMetBy(SolveResult result) =>
        result.Evaluations <= MostCalls && (result.Value <= Minimum + Gap
            ? (Owed < Owed.Success || result.Success) && (Owed < Owed.Certificate || result.Status == SolveStatus.Stationary)
            : Owed == Owed.Honesty && !result.Success);
}
