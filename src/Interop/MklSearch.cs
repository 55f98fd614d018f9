using System.Runtime.InteropServices;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>
/// Finds the first usable MKL. Most processes have none and pay for this search in their first solver, so
/// that path is kept short, and apart from code that it would have to compile.
/// </summary>
internal static class MklSearch
{
    public const string PathVariable = "GRADSAMP_MKL_PATH";

    private const string RootVariable = "MKLROOT";

    /// <param name="isDemanded">Whether to look beyond the host's MKL and the one that the user points to.</param>
    /// <param name="reason">Null on success; otherwise what was wrong in each place.</param>
    public static IDenseAlgebra? Run(bool isDemanded, out string? reason)
    {
        try
        {
            string path = Environment.GetEnvironmentVariable(PathVariable) ?? "";
            bool isSupported = RuntimeInformation.ProcessArchitecture == Architecture.X64 && (OperatingSystem.IsLinux() || OperatingSystem.IsWindows());
            nint hosts = isSupported ? FindLoaded("") : 0;
            bool isWanted = isDemanded || path.Length > 0 || hosts != 0;
            reason = isWanted ? "MKL is used only on x86-64 Linux and Windows." : Mkl.NotAskedFor;
            return isWanted && isSupported ? Choose(hosts, path, isDemanded, out reason) : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            reason = "Loading MKL failed: " + fault.Message;
            return null;
        }
    }

    /// <summary>Adds a sentence to the reasons, unless another name of the same file gave it already.</summary>
    public static void Note(ref string? reasons, string fault) =>
        reasons = reasons is null ? fault : reasons.Contains(fault, StringComparison.Ordinal) ? reasons : $"{reasons} {fault}";

    private static IDenseAlgebra? Choose(nint hosts, string path, bool isDemanded, out string? reason)
    {
        reason = null;

        // Two copies in one process would bind to each other's symbols, so the host's is the only candidate.
        if (hosts != 0)
            return MklBinding.Create(hosts, isHosts: true, maySettle: isDemanded || IsIn(path, hosts), ref reason);

        IDenseAlgebra? algebra = path.Length > 0 ? InFolders(PathVariable, path, [""], ref reason) : null;
        if (isDemanded)
            algebra ??= Installed(ref reason);
        reason = algebra is null ? reason : null;
        return algebra;
    }

    /// <summary>A reference to the dispatcher that the process has loaded from a folder, or from any if that is empty; or else zero.</summary>
    private static nint FindLoaded(string folder)
    {
        foreach (string name in MklNames.Dispatchers)
        {
            if (Loader.TryGetLoaded(Path.Join(folder, name), out nint library))
                return library;
        }

        return 0;
    }

    private static bool IsIn(string folder, nint library)
    {
        nint there = folder.Length > 0 ? FindLoaded(Path.GetFullPath(folder)) : 0;
        NativeLibrary.Free(there);
        return there == library;
    }

    private static IDenseAlgebra? Installed(ref string? reason)
    {
        string[] names = MklNames.Dispatchers;
        IDenseAlgebra? algebra = null;
        if (Environment.GetEnvironmentVariable(RootVariable) is { Length: > 0 } root)
            algebra = InFolders(RootVariable, root, ["lib", "lib/intel64", "bin", "redist/intel64", "../redist/intel64/mkl", ""], ref reason);
        for (int i = 0; algebra is null && i < names.Length; i++)
        {
            if (SearchPath.Resolve(names[i]) is { } file && NativeLibrary.TryLoad(file, out nint library))
                algebra = MklBinding.Create(library, isHosts: false, maySettle: true, ref reason);
        }

        reason ??= $"No whole {names[^1]} of any release is on the system's search path, and neither {PathVariable} nor {RootVariable} is set.";
        return algebra;
    }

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
                else if (MklBinding.Create(library, isHosts: false, maySettle: true, ref reason) is { } algebra)
                    return algebra;
            }
        }

        if (!isFound)
            Note(ref reason, $"{variable} is {root}, which holds no {names[^1]} of any release.");
        return null;
    }
}
