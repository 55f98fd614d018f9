using System.CommandLine;

namespace GradientSampling.Perf;

/// <summary>The program's verbs, and how each of them ends.</summary>
internal static class Verbs
{
    private const int Failed = 1;
    private const int Interrupted = 130;

    public static RootCommand Create() => new("Solves test problems, runs experiments and measures GradientSampling.")
    {
        SolveCommand.Create(),
        SuiteCommand.Create(),
        PaperCommand.Create(),
        SavingsCommand.Create(),
        KernelsCommand.Create(),
        LatencyCommand.Create(),
        FormulasCommand.Create(),
    };

    /// <summary>Gives a verb its work. Ctrl-C cancels the token, and a refused input becomes a message rather than a stack trace.</summary>
    public static Command Runs(this Command command, Action<ParseResult, CancellationToken> work)
    {
        command.SetAction(async (arguments, cancellation) =>
        {
            try
            {
                await Task.Run(() => work(arguments, cancellation), CancellationToken.None);
                return cancellation.IsCancellationRequested ? Interrupted : 0;
            }
            catch (OperationCanceledException)
            {
                return Interrupted;
            }
            catch (Exception error) when (error is ArgumentException or NotSupportedException or DllNotFoundException or IOException or UnauthorizedAccessException)
            {
                await arguments.InvocationConfiguration.Error.WriteLineAsync(error.Message);
                return Failed;
            }
        });
        return command;
    }

    /// <summary>Progress goes to standard error, so that standard output holds only results.</summary>
    public static TextWriter Progress(this ParseResult arguments) => arguments.InvocationConfiguration.Error;
}
