using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace GradientSampling.Samples.Tests;

/// <summary>Runs a sample as its user would, in a process of its own.</summary>
internal static class Sample
{
    /// <summary>Not a measure of speed: it only keeps a hung sample from hanging the tests.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Process Start(string name, params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, name + ".dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = AppContext.BaseDirectory,
        })!;

    public static async Task<(int ExitCode, string Output)> Run(string name, params string[] arguments)
    {
        using Process process = Start(name, arguments);
        try
        {
            string[] output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(Patience);
            await process.WaitForExitAsync();
            return (process.ExitCode, string.Concat(output));
        }
        finally
        {
            process.Kill();
        }
    }

    /// <summary>For each match of the pattern, the numbers that its groups captured.</summary>
    public static double[][] Numbers(string text, string pattern) =>
        [.. Regex.Matches(text, pattern).Select(match =>
            match.Groups.Values.Skip(1).Select(group => double.Parse(group.Value, CultureInfo.InvariantCulture)).ToArray())];
}
