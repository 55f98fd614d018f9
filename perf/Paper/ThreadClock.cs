using System.Runtime.InteropServices;

namespace GradientSampling.Perf;

/// <summary>The processor time of the calling thread, which stands still while other solves have the core.</summary>
internal sealed partial class ThreadClock : TimeProvider
{
    private const int ThreadCpuTimeId = 3;
    private const long Nanoseconds = 1_000_000_000;

    /// <summary>This clock on Linux, and the wall clock elsewhere.</summary>
    public static TimeProvider Best { get; } = OperatingSystem.IsLinux() ? new ThreadClock() : System;

    /// <summary>What <see cref="Best"/> measures, for a caption.</summary>
    public static string Kind => Best is ThreadClock ? "processor time" : "wall-clock time";

    public override long TimestampFrequency => Nanoseconds;

    public override long GetTimestamp() => GetTime(ThreadCpuTimeId, out Time time) == 0
        ? (time.Seconds * Nanoseconds) + time.Fraction
        : throw new NotSupportedException("This system does not tell a thread's processor time.");

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out Time time);

    private readonly record struct Time(nint Seconds, nint Fraction);
}
