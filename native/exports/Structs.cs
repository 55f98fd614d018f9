using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GradientSampling.Native;

/// <summary><c>gradsamp_result</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Result(nuint size, SolveStatus status, in SolveResult result)
{
    public readonly ShortResult Head = new(size, status, result);
    public readonly int Success = result.Success && status == result.Status ? 1 : 0;
    public readonly double Violation = result.Violation;
}

/// <summary>The fields of <c>gradsamp_result</c> before <c>success</c>, which are all that an older program has room for.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct ShortResult(nuint size, SolveStatus status, in SolveResult result)
{
    public readonly nuint Size = size;
    public readonly SolveStatus Status = status;
    public readonly double Value = result.Value;
    public readonly double Stationarity = result.Stationarity;
    public readonly double Radius = result.Radius;
    public readonly long Iterations = result.Iterations;
    public readonly long Evaluations = result.Evaluations;
    public readonly long QpIterations = result.QpIterations;
    public readonly long NullSteps = result.NullSteps;
    public readonly double Elapsed = result.Elapsed.TotalSeconds;
    public readonly double ObjectiveTime = result.ObjectiveTime.TotalSeconds;
}

/// <summary><c>gradsamp_progress</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct Progress(double* x, in SolveProgress progress)
{
    public readonly nuint Size = (nuint)sizeof(Progress);
    public readonly nuint Dimension = (nuint)progress.Point.Length;
    public readonly double* X = x;
    public readonly double Value = progress.Value;
    public readonly double Stationarity = progress.Stationarity;
    public readonly double Radius = progress.Radius;
    public readonly long Iterations = progress.Iterations;
    public readonly long Evaluations = progress.Evaluations;
    public readonly long QpIterations = progress.QpIterations;
    public readonly long NullSteps = progress.NullSteps;
    public readonly double Elapsed = progress.Elapsed.TotalSeconds;
}

/// <summary><c>gradsamp_gradient_report</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct CheckReport
{
    public nuint Size;
    public GradientVerdict Verdict;
    public nuint MismatchCount;
    public nuint UncheckedCount;
    public long Evaluations;
    public ReportText Text;

    [InlineArray(2048)]
    public struct ReportText
    {
        private byte _first;
    }
}

/// <summary><c>gradsamp_mismatch</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Mismatch(GradientMismatch mismatch)
{
    public readonly nuint Index = (nuint)mismatch.Index;
    public readonly double Given = mismatch.Given;
    public readonly double Estimated = mismatch.Estimated;
}
