namespace GradientSampling;

/// <summary>What a sample's gradient belongs to. A number from zero up is a side of a nonlinear row.</summary>
internal static class Source
{
    public const int Objective = -1;

    /// <summary>A column for the objective that is no true gradient at its point, such as an aggregate. No certificate may hold one.</summary>
    public const int StandIn = -2;

    /// <summary>The level plane at a violation of zero.</summary>
    public const int Floor = -3;

    public static Group GroupOf(int source) => source is Objective or StandIn ? Group.Objective : Group.Violation;
}
