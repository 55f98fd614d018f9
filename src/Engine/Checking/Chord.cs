namespace GradientSampling;

/// <summary>
/// Two readings on an axis. Their difference quotient is the mean slope between them, so where the slope only
/// rises or only falls, across kinks or not, it lies between the slopes at the ends.
/// </summary>
internal readonly record struct Chord(Reading Near, Reading Far)
{
    // Relative errors below this are not mistakes.
    private const double Tolerance = 1e-5;

    // A comparison that is less sure than this, relative to the slope, shows nothing.
    private const double MostDoubt = 0.1;

    // Noise of unknown size seldom brings a quotient this near to a wrong gradient.
    private const double NoCoincidence = 1e-3;

    public double Width => Math.Abs(Far.Position - Near.Position);

    public double Given => (Near.Slope / 2) + (Far.Slope / 2);

    public double Quotient => (Far.Value - Near.Value) / (Far.Position - Near.Position);

    public double Error => Given - Quotient;

    /// <summary>The error that curvature or a kink can explain.</summary>
    public double Bend => Math.Abs(Far.Slope - Near.Slope) / 2;

    /// <summary>The error that rounding can explain.</summary>
    public double Noise => Rounding.Unit * (Near.Magnitude + Far.Magnitude) / Width;

    public bool IsFinite => double.IsFinite(Error);

    public bool IsLevel => Far.Value == Near.Value;

    public bool IsFlat => IsLevel && Near.Slope == 0 && Far.Slope == 0 && IsFinite;

    public bool IsSuspect => Math.Abs(Error) > Bend + Noise + (Tolerance * Scale);

    public bool MatchesClosely => Math.Abs(Error) + Noise < Tolerance * Scale;

    public bool MatchesRoughly => IsFinite && Bend + Noise < MostDoubt * Scale && (!IsSuspect || Math.Abs(Error) < NoCoincidence * Scale);

    /// <summary>Whether a shorter chord would drown in rounding.</summary>
    public bool IsTooShort => Width == 0 || (IsFinite && (IsLevel || Noise > Math.Max(Bend, Math.Abs(Error))));

    private double Scale => Math.Max(Math.Abs(Given), Math.Abs(Quotient));
}
