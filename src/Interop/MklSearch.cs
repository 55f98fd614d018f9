using System.Runtime.InteropServices;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>
/// Finds the first usable MKL. Most processes have none and pay for this search in their first solver, so
/// that path is kept short.
/// </summary>
internal static class MklSearch
{
    private const string PathVariable = "GRADSAMP_MKL_PATH";
    private const string RootVariable = "MKLROOT";

    /// <param name="reason">Null on success; otherwise what was wrong in each place.</param>
    public static IDenseAlgebra? Run(out string? reason)
    {
        reason = null;
        if (RuntimeInformation.ProcessArchitecture != Architecture.X64 || !(OperatingSystem.IsLinux() || OperatingSystem.IsWindows()))
        {
            reason = "MKL is used only on x86-64 Linux and Windows.";
            return null;
        }

        // Two copies in one process would bind to each other's symbols, so the host's is the only candidate.
        string[] names = MklNames.Dispatchers;
        foreach (string name in names)
        {
            if (Loader.TryGetLoaded(name, out nint library))
                return MklBinding.Create(library, isHosts: true, ref reason);
        }

        IDenseAlgebra? algebra = null;
        if (Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path)
            algebra = InFolders(PathVariable, path, [""], ref reason);
        if (algebra is null && Environment.GetEnvironmentVariable(RootVariable) is { Length: > 0 } root)
            algebra = InFolders(RootVariable, root, ["lib", "lib/intel64", "bin", "redist/intel64", "../redist/intel64/mkl", ""], ref reason);
        for (int i = 0; algebra is null && i < names.Length; i++)
        {
            if (NativeLibrary.TryLoad(names[i], out nint library))
                algebra = MklBinding.Create(library, isHosts: false, ref reason);
        }

        reason = algebra is not null ? null : reason ?? $"No {names[^1]} of any release is on the system's search path, and neither {PathVariable} nor {RootVariable} is set.";
        return algebra;
    }

    /// <summary>Adds a sentence to the reasons, unless another name of the same file gave it already.</summary>
    public static void Note(ref string? reasons, string fault) =>
        reasons = reasons is null ? fault : reasons.Contains(fault, StringComparison.Ordinal) ? reasons : $"{reasons} {fault}";

    private static IDenseAlgebra? InFolders(string variable, string root, string[] folders, ref string? reason)
    {
        string[] names = MklNames.Dispatchers;
        bool isFound = false;
        foreach (string folder in folders)
        {
            foreach (string name in names)
            {
                string file = Path.Join(root, folder, name);
                if (!File.Exists(file))
                    continue;

                isFound = true;
                file = Path.GetFullPath(file);
                if (!LibraryFile.IsWhole(file, out _) || !NativeLibrary.TryLoad(file, out nint library))
                    Note(ref reason, $"{file} is damaged, or is not a library for this system.");
                else if (MklBinding.Create(library, isHosts: false, ref reason) is { } algebra)
                    return algebra;
            }
        }

        if (!isFound)
            Note(ref reason, $"{variable} is {root}, which holds no {names[^1]} of any release.");
        return null;
    }
}
