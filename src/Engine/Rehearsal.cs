using System.Diagnostics;
using System.Runtime;

namespace GradientSampling;

/// <summary>Repeats solves until the just-in-time compiler has nothing more to do for them.</summary>
internal static class Rehearsal
{
    // The least dimension at which every way of storing W and of descending is in use.
    private const int LargestDimension = 260;
    private const int Calls = 300;
    private const int LeastRounds = 40;

    // The runtime optimizes a method after 30 calls, and begins to count them up to 200 ms after it last met a new one.
    // A precompiled method is met without a trace, and a busy machine adds its own delay.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(600);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

    public static void Run(WorkspaceShape shape, SolverOptions options, Action? typicalSolve)
    {
        typicalSolve?.Invoke();
        if (!RuntimeFeature.IsDynamicCodeCompiled)
            return;

        using Solver standIn = StandIn(shape, options);
        double[] x = new double[standIn.Dimension];
        long start = Stopwatch.GetTimestamp(), lastChange = start, compiled = 0;
        for (int round = 0; (round < LeastRounds || Stopwatch.GetElapsedTime(lastChange) < Quiet) && Stopwatch.GetElapsedTime(start) < Longest; round++)
        {
            Array.Clear(x);
            standIn.WarmStart = round % 2 == 1;
            if (round % 4 == 2)
                standIn.MinimizeWithoutGradient(static point => Kinked(point, []), x);
            else
                standIn.Minimize(round % 8 == 4 ? Wavy : Kinked, x);
            typicalSolve?.Invoke();
            if (JitInfo.GetCompiledMethodCount() != compiled)
                (compiled, lastChange) = (JitInfo.GetCompiledMethodCount(), Stopwatch.GetTimestamp());
        }
    }

    /// <summary>A solver that runs the same code, so that none of the user's functions is called at a point that the user did not choose.</summary>
    private static Solver StandIn(WorkspaceShape shape, SolverOptions options)
    {
        int n = Math.Min(shape.Dimension, LargestDimension);
        Solver solver = new(n, new() { History = options.History, Backend = options.Backend, Paper = options.Paper, MaxEvaluations = Calls, TimeLimit = Longest });
        double[] ones = [.. Enumerable.Repeat(1.0, n)];
        if (options.Paper is null)
            solver.SetBounds([.. ones.Select(one => -one)], ones);
        if (shape.LinearRows > 0)
            solver.SetLinearConstraints(ones, [0.5], [0.5]);
        if (shape.NonlinearRows > 0)
            solver.SetNonlinearConstraints(static (point, values, jacobian) => values[0] = Wavy(point, jacobian), [double.NegativeInfinity], [0.9 * n]);
        return solver;
    }

    private static double Kinked(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double sum = 0;
        for (int i = 0; i < Math.Min(x.Length, 6); i++)
        {
            double residual = x[i] - (0.4 * i) + 0.3;
            sum += Math.Abs(residual);
            if (!gradient.IsEmpty)
                gradient[i] = Math.CopySign(1, residual);
        }

        return sum;
    }

    private static double Wavy(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            (double sin, double cos) = Math.SinCos(((3 + (i % 3)) * x[i]) + 0.1);
            (sum, gradient[i]) = (sum + cos, -(3 + (i % 3)) * sin);
        }

        return sum;
    }
}
