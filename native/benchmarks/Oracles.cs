using System.Runtime.InteropServices;
using GradientSampling.Problems;

namespace GradientSampling.Native.Benchmarks;

/// <summary>The scalable problems, by index, as C functions.</summary>
internal static unsafe class Oracles
{
    [UnmanagedCallersOnly(EntryPoint = "oracle_count")]
    public static int Count() => ScalableProblems.Names.Count;

    /// <returns>The user pointer for <see cref="Evaluate"/>. It and the name last as long as the process.</returns>
    [UnmanagedCallersOnly(EntryPoint = "oracle_open")]
    public static nint Open(int index, int n, nint* name, double* start, double* bestKnown, double* solvedValue)
    {
        Problem problem = ScalableProblems.Create(ScalableProblems.Names[index], n);
        problem.Start().CopyTo(new Span<double>(start, n));
        *name = Marshal.StringToCoTaskMemUTF8(problem.Name);
        *bestKnown = problem.BestKnown;
        *solvedValue = problem.SolvedValue;
        return UserPointer(problem);
    }

    /// <summary>A <c>gradsamp_objective</c>.</summary>
    [UnmanagedCallersOnly(EntryPoint = "oracle_evaluate")]
    public static int Evaluate(nint user, nuint n, double* x, double* value, double* gradient)
    {
        *value = GCHandle<Problem>.FromIntPtr(user).Target.Evaluate(new(x, (int)n), new(gradient, (int)n));
        return 0;
    }

    public static nint UserPointer(Problem problem) => GCHandle<Problem>.ToIntPtr(new(problem));
}
