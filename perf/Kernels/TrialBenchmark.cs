using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;
using Perfolizer.Mathematics.OutlierDetection;

namespace GradientSampling.Perf;

/// <summary>Hands trials to BenchmarkDotNet, in this process, so that all contenders see the same memory.</summary>
public class TrialBenchmark
{
    private static readonly Job InProcess = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance)
        .WithGcForce(false).WithEvaluateOverhead(false).WithUnrollFactor(1).WithOutlierMode(OutlierMode.DontRemove);

    private static readonly Job Sampled = InProcess.WithIterationTime(TimeInterval.FromMilliseconds(1)).WithMinInvokeCount(1).WithWarmupCount(1).WithIterationCount(10);

    // BenchmarkDotNet builds the instances, so a static is the only way in.
    private static IReadOnlyList<Trial> s_trials = [];

    private Action _call = () => { };

    public static IEnumerable<int> Indices => Enumerable.Range(0, s_trials.Count);

    [ParamsSource(nameof(Indices))]
    public int Index { get; set; }

    [GlobalSetup]
    public void Choose() => _call = s_trials[Index].Call;

    [Benchmark]
    public void Call() => _call();

    /// <summary>The least microseconds of each trial's call.</summary>
    /// <param name="isLong">Whether one call is long enough to be an iteration.</param>
    internal static double[] Time(IReadOnlyList<Trial> trials, bool isLong) =>
        [.. Run(trials, isLong ? Once(1) : Sampled).Select(report => report.ResultStatistics!.Min / 1000)];

    /// <summary>
    /// The bytes that a trial's call allocates. The diagnoser counts every thread of the process, the runtime's
    /// own among them, so anything but zero is counted again on the calling thread alone.
    /// </summary>
    internal static long Allocation(Trial trial, bool isLong)
    {
        BenchmarkReport report = Run([trial], Once(isLong ? 1 : 16), MemoryDiagnoser.Default)[0];
        if (report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) == 0)
            return 0;

        long before = GC.GetAllocatedBytesForCurrentThread();
        trial.Call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static Job Once(int calls) => InProcess.WithInvocationCount(calls).WithWarmupCount(0).WithIterationCount(1);

    private static BenchmarkReport[] Run(IReadOnlyList<Trial> trials, Job job, params IDiagnoser[] diagnosers)
    {
        s_trials = trials;
        DirectoryInfo artifacts = Directory.CreateTempSubdirectory();
        try
        {
            Summary summary = BenchmarkRunner.Run<TrialBenchmark>(ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance)
                .AddDiagnoser(diagnosers).WithArtifactsPath(artifacts.FullName).WithOptions(ConfigOptions.DisableLogFile));
            if (summary.Reports.Length < trials.Count || summary.Reports.Any(report => report.ResultStatistics is null))
                throw new NotSupportedException($"BenchmarkDotNet measured nothing. {string.Join(' ', summary.ValidationErrors.Select(error => error.Message))}");
            return [.. summary.Reports.OrderBy(report => (int)report.BenchmarkCase.Parameters[nameof(Index)])];
        }
        finally
        {
            artifacts.Delete(recursive: true);
        }
    }
}
