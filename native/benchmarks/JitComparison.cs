using System.Diagnostics;
using System.Runtime.InteropServices;
using GradientSampling.Problems;

namespace GradientSampling.Native.Benchmarks;

/// <summary>Times the same solves in the C library and under the JIT. Both call the oracle through one C function pointer.</summary>
internal static unsafe partial class JitComparison
{
    private const string Library = "gradsamp";
    private const int MaxEvaluations = 2000;

    // Long enough for the JIT to reach its best code.
    private static readonly TimeSpan TimePerProblem = TimeSpan.FromSeconds(1.5);

    private static readonly string[] Names = ["MaxQ", "ChainedLQ", "ChainedCrescent_2", "Test29_6"];
    private static readonly int[] Sizes = [10, 100, 1000, 10_000];

    private static delegate* unmanaged<nint, nuint, double*, double*, double*, int> Oracle => &Oracles.Evaluate;

    public static void Main()
    {
        Console.WriteLine("| Problem | n | Evaluations | JIT, ms | C library, ms | Ratio | Same bits |\n|---|---|---|---|---|---|---|");
        double[] ratios = [.. from n in Sizes from name in Names select Compare(ScalableProblems.Create(name, n))];
        Console.WriteLine($"\nRatio: geometric mean {Math.Exp(ratios.Average(Math.Log)):F2}, worst {ratios.Max():F2}.");
    }

    private static double Compare(Problem problem)
    {
        nint user = Oracles.UserPointer(problem);
        using Solver managed = new(problem.Dimension, new() { MaxEvaluations = MaxEvaluations, Backend = Backend.Managed });
        Check(gradsamp_create((nuint)problem.Dimension, out nint native));
        Check(gradsamp_set_integer(native, "max_evaluations", MaxEvaluations));
        Check(gradsamp_set_string(native, "backend", "managed"));

        // Only the size field of the gradsamp_result matters here.
        nuint[] result = new nuint[32];
        result[0] = (nuint)(result.Length * sizeof(nuint));

        double[] managedX = [], nativeX = [];
        double jit = double.PositiveInfinity, aot = double.PositiveInfinity;
        long evaluations = 0, begun = Stopwatch.GetTimestamp();
        for (int round = 0; round < 5 || Stopwatch.GetElapsedTime(begun) < TimePerProblem; round++)
        {
            (managedX, nativeX) = (problem.Start(), problem.Start());
            jit = Math.Min(jit, Milliseconds(() => evaluations = managed.Minimize(new PointerObjective(user), managedX).Evaluations));
            aot = Math.Min(aot, Milliseconds(() => Check(gradsamp_minimize(native, Oracle, user, nativeX, result))));
        }

        gradsamp_destroy(native);
        string same = managedX.SequenceEqual(nativeX) ? "yes" : "no";
        Console.WriteLine($"| {problem.Name} | {problem.Dimension} | {evaluations} | {jit:G3} | {aot:G3} | {aot / jit:F2} | {same} |");
        return aot / jit;
    }

    private static double Milliseconds(Action solve)
    {
        long begun = Stopwatch.GetTimestamp();
        solve();
        return (Stopwatch.GetTimestamp() - begun) * 1e3 / Stopwatch.Frequency;
    }

    private static void Check(int code)
    {
        if (code != 0)
            throw new InvalidOperationException(Marshal.PtrToStringUTF8(gradsamp_last_error()));
    }

    [LibraryImport(Library)]
    private static partial int gradsamp_create(nuint dimension, out nint solver);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int gradsamp_set_integer(nint solver, string name, long value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int gradsamp_set_string(nint solver, string name, string value);

    [LibraryImport(Library)]
    private static partial int gradsamp_minimize(nint solver, void* objective, nint user, Span<double> x, Span<nuint> result);

    [LibraryImport(Library)]
    private static partial nint gradsamp_last_error();

    [LibraryImport(Library)]
    private static partial void gradsamp_destroy(nint solver);

    private readonly struct PointerObjective(nint user) : IObjective
    {
        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double value;
            fixed (double* point = x, slopes = gradient)
                _ = Oracle(user, (nuint)x.Length, point, &value, slopes);
            return value;
        }
    }
}
