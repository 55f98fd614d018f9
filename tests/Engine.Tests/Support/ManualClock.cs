namespace GradientSampling.Tests;

/// <summary>A clock that moves when told to, and by a fixed amount at each look.</summary>
internal sealed class ManualClock(TimeSpan perLook = default) : TimeProvider
{
    // Neither the origin nor the unit is a TimeSpan's, so that a mix-up shows.
    private const long UnitsPerTick = 100;
    private long _now = 123_456_789_000;

    public override long TimestampFrequency => UnitsPerTick * TimeSpan.TicksPerSecond;

    public override long GetTimestamp()
    {
        Advance(perLook);
        return _now;
    }

    public void Advance(TimeSpan time) => _now += UnitsPerTick * time.Ticks;
}
