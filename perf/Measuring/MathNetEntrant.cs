using GradientSampling.Problems;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Objectives = MathNet.Numerics.Optimization.ObjectiveFunction;

namespace GradientSampling.Perf;

/// <summary>
/// Math.NET's BFGS on one thread, in its bounded form for bounded problems. It often ends by throwing
/// at a kink, and is credited with the best point that it evaluated.
/// </summary>
/// <param name="limits">Its tolerance and limits, and no other setting, are taken from here.</param>
internal sealed class MathNetEntrant(SolverOptions limits) : Entrant("Math.NET")
{
    /// <summary>Above this many variables its dense matrices take too long, and its limited-memory BFGS runs.</summary>
    private const int LargestDense = 2000;

    private const int History = 16;

    /// <summary>Turns off its tests for slow progress, which would stop it early.</summary>
    private const double NoTest = 0;

    static MathNetEntrant() => Control.UseSingleThread();

    public override Outcome Solve(Problem problem, CancellationToken cancellation)
    {
        Trace trace = new(problem);
        IObjectiveFunction objective = Objectives.Gradient(point =>
        {
            cancellation.ThrowIfCancellationRequested();
            if (trace.Evaluations >= limits.MaxEvaluations)
                throw new LimitException(SolveStatus.EvaluationLimit);
            if (trace.Evaluations > 0 && trace.Elapsed >= limits.TimeLimit)
                throw new LimitException(SolveStatus.TimeLimit);

            double[] gradient = new double[problem.Dimension];
            return (trace.Evaluate(point.AsArray() ?? point.ToArray(), gradient), CreateVector.Dense(gradient));
        });

        string status = Finish(() => Minimize(objective, problem));
        trace.Stop();
        return new(problem, Name, status, null, trace);
    }

    private static string Finish(Func<MinimizationResult> minimize)
    {
        try
        {
            return minimize().ReasonForExit.ToString();
        }
        catch (LimitException limit)
        {
            return limit.Message;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return error.InnerException is LimitException limit ? limit.Message : error.GetType().Name;
        }
    }

    private MinimizationResult Minimize(IObjectiveFunction objective, Problem problem)
    {
        Vector<double> start = CreateVector.Dense(problem.Start());
        int iterations = (int)Math.Min(limits.MaxIterations ?? int.MaxValue, int.MaxValue);
        if (problem is { Lower: { } lower, Upper: { } upper })
            return new BfgsBMinimizer(limits.Tolerance, NoTest, NoTest, iterations).FindMinimum(objective, CreateVector.Dense(lower), CreateVector.Dense(upper), start);

        return problem.Dimension <= LargestDense
            ? new BfgsMinimizer(limits.Tolerance, NoTest, NoTest, iterations).FindMinimum(objective, start)
            : new LimitedMemoryBfgsMinimizer(limits.Tolerance, NoTest, NoTest, History, iterations).FindMinimum(objective, start);
    }

    /// <summary>Math.NET has no limit on time or evaluations, so the objective ends the solve.</summary>
    private sealed class LimitException(SolveStatus status) : Exception(status.ToString());
}
