namespace GradientSampling;

/// <summary>What was seen of one entry of the gradient. A later member outweighs an earlier one.</summary>
internal enum Evidence
{
    /// <summary>Rounding, noise, kinks or numbers that are not finite hid the slope.</summary>
    None,

    /// <summary>The bounds leave the variable no room, so its entry does not matter.</summary>
    Fixed,

    /// <summary>The entry was zero and the value did not move.</summary>
    Flat,

    /// <summary>The value moved more than the entry explains, but not steadily enough to blame it.</summary>
    Doubt,

    /// <summary>The entry was not zero, and the differences bore it out.</summary>
    Match,

    /// <summary>The differences showed another slope.</summary>
    Mismatch,
}

/// <summary>The evidence on one entry, with the details if it is a mismatch.</summary>
internal readonly record struct Finding(Evidence Evidence, GradientMismatch? Mismatch = null);
