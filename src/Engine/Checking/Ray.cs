namespace GradientSampling;

/// <summary>
/// Tests one entry of the gradient on one side of the prober's centre. The chords lie a little way off the
/// centre, where ties are broken, and move in and out by turns until one of them settles the matter.
/// </summary>
internal sealed class Ray(Prober prober, int index, int side)
{
    private const double FirstDistance = 1e-4;
    private const double LeastSize = 1e-6;
    private const double Growth = 16;
    private const double ChordShare = 1.0 / 16;
    private const int InwardRungs = 10;
    private const int OutwardRungs = 24;
    private const int Parts = 16;

    // In units of the centre's size. Beyond Reach, only a slope still too slight to measure draws the chords on.
    private const double Reach = 4;
    private const double FarthestReach = 1e12;

    // Single precision would show a change of this relative size.
    private const double VisibleChange = 1e-6;

    private readonly double _origin = prober.Centre[index];
    private Finding _finding;

    /// <summary>The length against which steps in a variable are measured.</summary>
    public static double SizeOf(double coordinate) => coordinate == 0 ? 1 : Math.Max(LeastSize, Math.Abs(coordinate));

    public Finding Examine()
    {
        double room = Room(side);
        if (room == 0)
            return new(Room(-side) == 0 ? Evidence.Fixed : Evidence.None);

        double inner = Math.Min(FirstDistance * SizeOf(_origin), room), outer = inner;
        Chord inward = ChordAt(inner), outward = inward;
        bool isSettled = Settles(inward);
        for (int rung = 0; rung < OutwardRungs && !isSettled; rung++)
        {
            if (outer < room && LeadsOutward(outward, outer))
                isSettled = Settles(outward = ChordAt(outer = Math.Min(Growth * outer, room)));
            if (!isSettled && rung < InwardRungs && !inward.IsTooShort)
                isSettled = Settles(inward = ChordAt(inner /= Growth));
        }

        return _finding;
    }

    private double Room(int direction) => Math.Abs(prober.Box.Clamp(index, direction * double.PositiveInfinity) - _origin);

    private Chord ChordAt(double distance) =>
        new(prober.Read(index, _origin + (side * distance * (1 - ChordShare))), prober.Read(index, _origin + (side * distance)));

    private bool LeadsOutward(Chord chord, double distance)
    {
        bool isTooSlight = chord.IsTooShort && !chord.IsFlat && _finding.Evidence != Evidence.Match;
        return (chord.IsFinite || chord.Width == 0) && distance < (isTooSlight ? FarthestReach : Reach) * prober.CentreSize;
    }

    /// <summary>Notes what the chord shows, and says whether the ray needs no other.</summary>
    private bool Settles(Chord chord)
    {
        if (chord.IsSuspect && (chord.IsLevel ? ValueNeverResponds(chord) : ErrorIsSteady(chord)) && !LongerChordAcquits(chord))
        {
            double position = (chord.Near.Position / 2) + (chord.Far.Position / 2);
            _finding = new(Evidence.Mismatch, new(index, chord.Given, chord.Quotient, prober.Centre, position));
            return true;
        }

        Evidence evidence = chord.MatchesClosely || chord.MatchesRoughly ? Evidence.Match
            : chord.IsSuspect ? Evidence.Doubt
            : chord.IsFlat ? Evidence.Flat
            : Evidence.None;
        if (evidence > _finding.Evidence)
            _finding = new(evidence);
        return chord.MatchesClosely;
    }

    /// <summary>A wrong gradient is wrong by the same amount on every part of a chord. Kinks, jumps and noise are not.</summary>
    private bool ErrorIsSteady(Chord chord)
    {
        double least = chord.Error, most = chord.Error;
        Reading near = chord.Near;
        for (int part = 1; part <= Parts; part++)
        {
            // Uneven parts cannot fall in step with a periodic function.
            double share = (part + (Math.Sin(part * part) / 4)) / Parts;
            Reading far = part == Parts ? chord.Far : prober.Read(index, double.Lerp(chord.Near.Position, chord.Far.Position, share));
            Chord piece = new(near, far);
            (least, most, near) = (Math.Min(least, piece.Error), Math.Max(most, piece.Error), far);
            if (!(most - least + piece.Bend < Math.Abs(chord.Error) / 2))
                return false;
        }

        return true;
    }

    /// <summary>Coarse arithmetic also leaves the value unmoved, but not over a long way.</summary>
    private bool ValueNeverResponds(Chord chord)
    {
        double distance = Math.Abs(chord.Far.Position - _origin);
        return chord.Far.Value == prober.CentreValue &&
            distance >= Math.Min(prober.CentreSize, Room(side) / 2) &&
            Math.Abs(chord.Given) * distance > VisibleChange * chord.Far.Magnitude;
    }

    /// <summary>
    /// A tiny step can vanish inside one term, as in exp(x) - x near 0, which mimics a steady error. A longer
    /// step brings that term back: the quotient then comes round to a gradient that has not changed.
    /// </summary>
    private bool LongerChordAcquits(Chord chord)
    {
        double error = Math.Abs(chord.Error), limit = Math.Min(Room(side), Growth * Growth * FirstDistance * prober.CentreSize);
        double distance = Growth * Math.Abs(chord.Far.Position - _origin);
        for (int rung = 0; rung < OutwardRungs && distance <= limit; rung++, distance *= Growth)
        {
            Chord longer = ChordAt(distance);
            if (!(Math.Abs(longer.Given - chord.Given) < error / 4))
                break;
            if (Math.Abs(longer.Error) + longer.Noise < error / 4)
                return true;
        }

        return false;
    }
}
