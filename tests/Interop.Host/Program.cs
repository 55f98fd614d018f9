// A program that uses the solver, and perhaps MKL itself. MKL's state belongs to a whole process, and a
// mistake ends it, so each test runs its own. Each argument is a step, which prints "step: outcome".
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using GradientSampling;
using GradientSampling.Problems;

nint mkl = 0;
foreach (string step in args)
{
    object? outcome = step.Split('=', 2) switch
    {
        ["solve", string backend] => Solve(Enum.Parse<Backend>(backend)),
        ["load", string path] => mkl = NativeLibrary.Load(path),
        ["reason"] => new Solver(1).Backend.FallbackReason,
        ["compute"] => Compute(),
        ["libraries"] => string.Join(' ', Process.GetCurrentProcess().Modules.Cast<ProcessModule>().Select(module => module.ModuleName)),
        [string function, string argument] => Call(function, int.Parse(argument, CultureInfo.InvariantCulture)),
        _ => throw new ArgumentException($"Unknown step {step}."),
    };
    Console.WriteLine($"{step}: {outcome}");
}

unsafe int Call(string function, int argument) => ((delegate* unmanaged<int, int>)NativeLibrary.GetExport(mkl, function))(argument);

// The host's own first computation, which settles whatever it has not chosen.
unsafe double Compute()
{
    double x = -3;
    return ((delegate* unmanaged<long, double*, long, double>)NativeLibrary.GetExport(mkl, "cblas_dasum"))(1, &x, 1);
}

static string Solve(Backend backend)
{
    try
    {
        RandomProblem problem = new(n: 80, pieces: 40, active: 20, seed: 1);
        using Solver solver = new(problem.Dimension, SolverOptions.Default with { Backend = backend, Target = problem.SolvedValue });
        return $"{solver.Minimize(problem, problem.Start()).Status} on {solver.Backend}";
    }
    catch (DllNotFoundException refusal)
    {
        return $"refused: {refusal.Message}";
    }
}
