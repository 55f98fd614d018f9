using System.Runtime.ExceptionServices;

namespace GradientSampling;

/// <summary>Hands starts to threads one at a time, since solves differ in length, and keeps what comes of each.</summary>
internal sealed class StartQueue(double[][] points, LocalSolve solve, CancellationToken cancellationToken)
{
    private readonly (LocalSolution? Solution, Exception? Failure)[] _outcomes = new (LocalSolution?, Exception?)[points.Length];
    private int _taken;
    private volatile bool _hasFailed;

    public void Drain(Solver solver)
    {
        while (TryTake(out int index))
        {
            try
            {
                SolveResult result = solve(solver, points[index], cancellationToken);
                _outcomes[index].Solution = new(index, points[index], result, result.Violation == 0 || MeetsEveryRow(solver));
            }
            catch (Exception failure)
            {
                _outcomes[index].Failure = failure;
                _hasFailed = true;
            }
        }
    }

    /// <summary>In the order of the starts. They are taken in that order too, so which failure is the earliest does not depend on timing.</summary>
    public IEnumerable<LocalSolution> Solutions()
    {
        foreach ((LocalSolution? solution, Exception? failure) in _outcomes)
        {
            if (failure is not null)
                ExceptionDispatchInfo.Throw(failure);
            if (solution is not null)
                yield return solution;
        }
    }

    /// <summary>A row counts as met within a tolerance, so the result's violation alone cannot tell.</summary>
    private static bool MeetsEveryRow(Solver solver) => !solver.LinearViolations.ContainsAnyExcept(0) && !solver.NonlinearViolations.ContainsAnyExcept(0);

    /// <summary>The first start is taken even after a cancellation, so that there is always an answer.</summary>
    private bool TryTake(out int index)
    {
        index = _hasFailed ? points.Length : Interlocked.Increment(ref _taken) - 1;
        return index < points.Length && (index == 0 || !cancellationToken.IsCancellationRequested);
    }
}
