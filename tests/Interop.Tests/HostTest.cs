using System.Diagnostics;
using System.Runtime.InteropServices;

namespace GradientSampling.Interop.Tests;

/// <summary>The base of tests that run the host program, in an environment of their own and with a folder to lay MKL out in.</summary>
public abstract class HostTest : IDisposable
{
    protected const string PathVariable = "GRADSAMP_MKL_PATH";
    protected const string Dispatcher = "libmkl_rt.so";
    protected const string Automatic = "solve=Automatic", Demand = "solve=Mkl";

    protected HostTest()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64, "These tests lay out an MKL for x86-64 Linux.");
        Folder = Directory.CreateTempSubdirectory("gradsamp-mkl-").FullName;
    }

    protected string Folder { get; }

    protected Dictionary<string, string> Variables { get; } = [];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Links the real MKL into a subfolder, but for the files named.</summary>
    protected string Install(string subfolder = "", params string[] without)
    {
        string? real = Environment.GetEnvironmentVariable(PathVariable);
        Assert.SkipWhen(string.IsNullOrEmpty(real), $"{PathVariable} is not set; native/fetch-mkl.sh gets MKL.");
        string target = Directory.CreateDirectory(Path.Join(Folder, subfolder)).FullName;
        foreach (FileInfo file in new DirectoryInfo(real!).GetFiles("libmkl_*").ExceptBy(without, file => file.Name))
            File.CreateSymbolicLink(Path.Join(target, file.Name), file.FullName);
        return target;
    }

    /// <summary>Runs the steps in a new process, which must survive them and print nothing else.</summary>
    /// <returns>The outcome of each step.</returns>
    protected string[] Run(params string[] steps)
    {
        string dotnet = Path.Join(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet");
        ProcessStartInfo start = new(dotnet, [Path.Join(AppContext.BaseDirectory, "GradientSampling.Interop.Host.dll"), .. steps])
        {
            RedirectStandardOutput = true,
            WorkingDirectory = Folder,
        };
        foreach (string name in start.Environment.Keys.Where(name => name.Contains("MKL", StringComparison.Ordinal) || name == "LD_LIBRARY_PATH").ToArray())
            start.Environment.Remove(name);
        foreach ((string name, string value) in Variables)
            start.Environment[name] = value;

        using Process host = Process.Start(start)!;
        if (!host.WaitForExit(TimeSpan.FromMinutes(2)))
            host.Kill();
        string output = host.StandardOutput.ReadToEnd();
        string[] lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.True(host.WaitForExit(TimeSpan.FromMinutes(1)) && host.ExitCode == 0 && lines.Length == steps.Length, $"The host failed after printing: {output}");
        return [.. lines.Zip(steps, (line, step) => line[(step.Length + ": ".Length)..])];
    }

    protected static void AssertSolvedOnMkl(string outcome) => Assert.Matches(@"^TargetReached on Mkl, Vector(\d+|<T>.*)$", outcome);

    protected static void AssertOrdinary(string outcome) => Assert.Matches(@"^TargetReached on Managed, Vector(\d+|<T>( \(2 lanes\))?)$", outcome);

    protected static void SkipIfTheSystemHasMkl() =>
        Assert.SkipWhen(MklNames.Dispatchers.Any(name => NativeLibrary.TryLoad(name, out _)), "The system has an MKL of its own, which a demand would rightly take.");

    /// <summary>After the given steps, Automatic must solve without MKL and a demand must throw, both naming the cause.</summary>
    protected void AssertFallsBack(string cause, params string[] steps)
    {
        SkipIfTheSystemHasMkl();
        string[] outcomes = Run([.. steps, Automatic, Demand]);
        Assert.StartsWith("TargetReached on Managed", outcomes[^2]);
        Assert.StartsWith("refused: ", outcomes[^1]);
        Assert.All(outcomes[^2..], outcome => Assert.Contains(cause, outcome));
    }
}
