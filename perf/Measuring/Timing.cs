using System.Diagnostics;

namespace GradientSampling.Perf;

/// <summary>Keeps the compiler and the machine's noise out of timings.</summary>
/// <param name="Patience">How long work is repeated.</param>
internal readonly record struct Timing(TimeSpan Patience)
{
    private const int MostRepeats = 20;

    // The runtime optimizes in two stages, each after a pause, so a warm-up must outlast several.
    private const int WarmUpFactor = 5;

    public static Timing Once => new(TimeSpan.Zero);

    public static Timing For(bool quick) => new(TimeSpan.FromSeconds(quick ? 0 : 0.2));

    /// <summary>Runs work, once at least, until the runtime has optimized it.</summary>
    public void WarmUp(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        do
            work();
        while (Stopwatch.GetElapsedTime(start) < WarmUpFactor * Patience);
    }

    /// <summary>Repeats a short solve, and keeps the fastest.</summary>
    public Outcome Fastest(Func<Outcome> solve) => Fastest(solve, outcome => outcome.Trace.Elapsed.Ticks);

    /// <summary>Repeats short work that times itself, and keeps the fastest.</summary>
    public T Fastest<T>(Func<T> work, Func<T, long> duration)
    {
        long start = Stopwatch.GetTimestamp();
        T fastest = work();
        for (int repeat = 1; repeat < MostRepeats && Stopwatch.GetElapsedTime(start) < Patience; repeat++)
            fastest = new[] { fastest, work() }.MinBy(duration)!;
        return fastest;
    }
}
