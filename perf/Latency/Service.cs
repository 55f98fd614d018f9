using System.Diagnostics;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>One solve, as its caller sees it.</summary>
internal readonly record struct Call(SolveResult Result, TimeSpan Time, long AllocatedBytes, bool IsSolved)
{
    public bool IsCertified => Result.Status == SolveStatus.Stationary;

    public static Call Make(Solver solver, Problem problem, double[] x, CancellationToken cancellation)
    {
        long bytes = GC.GetAllocatedBytesForCurrentThread(), start = Stopwatch.GetTimestamp();
        SolveResult result = solver.Minimize(problem, x, cancellation);
        TimeSpan time = Stopwatch.GetElapsedTime(start);
        bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
        cancellation.ThrowIfCancellationRequested();
        return new(result, time, bytes, result.Value <= problem.SolvedValue);
    }
}

/// <summary>One solver that answers calls on data that drift to and fro.</summary>
internal sealed class Service : IDisposable
{
    private const int StepCount = 32;

    private readonly Problem[] _steps;
    private readonly Solver _solver;
    private readonly double[] _start;
    private readonly double[] _x;
    private readonly bool _isWarm;
    private int _calls;

    /// <param name="steps">From <see cref="MinimaxSteps"/>, for example.</param>
    /// <param name="isWarm">Whether a call begins with the last one's solution and curvature, or with nothing.</param>
    public Service(Problem[] steps, bool isWarm)
    {
        (_steps, _isWarm, _start, _x) = (steps, isWarm, steps[0].Start(), steps[0].Start());
        _solver = new(_x.Length) { WarmStart = isWarm };
    }

    public static Problem[] MinimaxSteps(int n) => [.. Enumerable.Range(0, StepCount).Select(step => ServiceProblems.Minimax(n, step: step))];

    public Call Answer(CancellationToken cancellation)
    {
        int last = _steps.Length - 1, step = Math.Abs(_calls++ % (2 * last) - last);
        if (!_isWarm)
            _start.CopyTo(_x, 0);
        return Call.Make(_solver, _steps[step], _x, cancellation);
    }

    public void Dispose() => _solver.Dispose();
}
