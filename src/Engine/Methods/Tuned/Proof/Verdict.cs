namespace GradientSampling;

/// <summary>What the gradients and values around the best point have shown.</summary>
internal enum Verdict
{
    /// <summary>They cancel, and the certifier holds the proof.</summary>
    Proof,

    /// <summary>The value falls beyond the ball.</summary>
    WayDown,

    /// <summary>The descent cannot go on as it is: many ties or a narrow valley have stopped it.</summary>
    Blocked,

    /// <summary>Neither a proof nor a way down.</summary>
    Nothing,
}
