namespace GradientSampling.Perf;

/// <summary>What the measurements of one run of the verb latency share.</summary>
/// <param name="CaseSeconds">The most time that one row of percentiles may take.</param>
internal sealed record Session(bool IsQuick, double CaseSeconds, TextWriter Progress, CancellationToken Cancellation)
{
    private const int QuickShare = 100;

    /// <summary>The sizes of the minimax problem.</summary>
    public int[] Sizes => IsQuick ? [10, 20] : [10, 50, 200];

    public Timing Timing => Timing.For(IsQuick);

    /// <summary>How many repeats to make, of those that a full run makes.</summary>
    public int Repeats(int full) => IsQuick ? Math.Max(2, full / QuickShare) : full;
}
