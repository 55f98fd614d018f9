namespace GradientSampling.Interop;

/// <summary>
/// Keeps the system's search for a library from the current folder, where anyone may have left a file, and from
/// damaged files. Windows looks there by itself; Linux does for an empty or relative entry of its path.
/// </summary>
internal static class SearchPath
{
    private static string[] Folders => OperatingSystem.IsWindows()
        ? [AppContext.BaseDirectory, ".", .. Entries("PATH", [';'])]
        : Entries("LD_LIBRARY_PATH", [':', ';']);

    /// <summary>What to hand to the loader: the name if it is safe, or else a later file on the path, or else null.</summary>
    public static string? Resolve(string name)
    {
        bool isNameSafe = true;
        foreach (string folder in Folders)
        {
            string file = Path.Join(folder, name);
            if (Path.IsPathFullyQualified(file) && LibraryFile.IsWhole(file, out _))
                return isNameSafe ? name : file;
            isNameSafe &= !File.Exists(file);
        }

        return isNameSafe ? name : null;
    }

    private static string[] Entries(string variable, char[] separators) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? path.Split(separators) : [];
}
