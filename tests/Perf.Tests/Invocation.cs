namespace GradientSampling.Perf.Tests;

/// <summary>One run of the program, within this process.</summary>
internal sealed record Invocation(int ExitCode, string Output, string Error)
{
    /// <summary>The output as CSV records, by header.</summary>
    public Dictionary<string, string>[] Records => ParseCsv(Output);

    public static Invocation Of(string commandLine) => Run(commandLine, TestContext.Current.CancellationToken);

    public static Invocation Interrupted(string commandLine) => Run(commandLine, new(canceled: true));

    private static Invocation Run(string commandLine, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int exitCode = Verbs.Create().Parse(commandLine).InvokeAsync(new() { Output = output, Error = error, ProcessTerminationTimeout = null }, cancellation)
            .GetAwaiter().GetResult();
        return new(exitCode, output.ToString(), error.ToString());
    }

    public static Invocation Succeeding(string commandLine)
    {
        Invocation run = Of(commandLine);
        Assert.True(run.ExitCode == 0, run.Error);
        return run;
    }

    public static Dictionary<string, string>[] ParseCsv(string text)
    {
        using Microsoft.VisualBasic.FileIO.TextFieldParser parser = new(new StringReader(text)) { Delimiters = [","] };
        string[] headers = parser.ReadFields()!;
        List<Dictionary<string, string>> records = [];
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(headers.Length, fields.Length);
            records.Add(headers.Zip(fields).ToDictionary());
        }

        return [.. records];
    }
}

/// <summary>A folder that lasts for one test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory().FullName;

    public string File(string name) => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
