using System.CommandLine;
using System.Numerics;
using GradientSampling.Problems;

namespace GradientSampling.Perf;

/// <summary>The verb that solves one problem.</summary>
internal sealed class SolveCommand
{
    private readonly Command _command = new("solve", "Solves one problem. With no options: the random family, n = 1000, 500 pieces, 250 active, to f <= 0.001.");
    private readonly Option<string> _preset = Flags.Name("--preset", $"The method: {SolverFlags.Presets}.", "default");
    private readonly Option<double?> _target = Flags.Number<double>(
        "--target", "Stop at this value; -Infinity never does. [default: 0.001 for the random family, else none]", value => !double.IsNaN(value), "a number");
    private readonly Option<bool> _noGradient = Flags.NoGradient();
    private readonly Option<bool> _json = Flags.Switch("--json", "Print the result as JSON, and no progress.");
    private readonly ProblemFlags _problem;
    private readonly SolverFlags _solver;

    private SolveCommand()
    {
        _problem = new(_command);
        _command.Add(_preset);
        _command.Add(_target);
        _solver = new(_command, defaultTimeLimit: "none");
        _command.Add(_noGradient);
        _command.Add(_json);
        _command.Runs(Run);
    }

    public static Command Create() => new SolveCommand()._command;

    /// <summary>Prints iterations 1, 2, 4 and so on, and at least one a second.</summary>
    private static SolveObserver ShowProgress(TextWriter writer)
    {
        TimeSpan shown = TimeSpan.Zero;
        writer.WriteLine($"{"iteration",10} {"evaluations",12} {"value",18} {"stationarity",13} {"radius",9} {"seconds",9}");
        return now =>
        {
            if (BitOperations.IsPow2(now.Iterations) || now.Elapsed - shown >= TimeSpan.FromSeconds(1))
            {
                shown = now.Elapsed;
                writer.WriteLine(
                    $"{now.Iterations,10} {now.Evaluations,12} {now.Value,18:G10} {now.Stationarity,13:0.0e+00} {now.Radius,9:0.0e+00} {shown.TotalSeconds,9:F3}");
            }

            return SolveControl.Continue;
        };
    }

    private void Run(ParseResult arguments, CancellationToken cancellation)
    {
        (string presetName, SolverOptions preset) = SolverFlags.Presets.Find(arguments.GetRequiredValue(_preset));
        SolverOptions options = _solver.Adjust(preset, arguments);
        Problem problem = _problem.Create(arguments);
        double target = arguments.GetValue(_target) ?? (problem is RandomProblem ? problem.SolvedValue : options.Target);
        bool json = arguments.GetValue(_json), withGradient = !arguments.GetValue(_noGradient);

        using Solver solver = problem.CreateSolver(options with { Target = target }, hasJacobian: withGradient);
        solver.Observer = json ? null : ShowProgress(arguments.Progress());
        double[] x = problem.Start();
        SolveResult result = solver.Minimize(problem, x, withGradient, cancellation);

        SolveSummary summary = new(problem, presetName, solver, x, result, withGradient ? CertificateCheck.Holds(problem, solver, x, result) : null);
        arguments.InvocationConfiguration.Output.WriteLine(json ? summary.ToJson() : summary.ToText());
    }
}
