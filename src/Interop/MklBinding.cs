using System.Runtime.InteropServices;
using GradientSampling.Kernels;

namespace GradientSampling.Interop;

/// <summary>
/// Turns a loaded <c>mkl_rt</c> into a back end. That library only dispatches: its first real call loads its
/// siblings, and ends the process if one is missing. So all of them are checked before that call.
/// </summary>
internal static class MklBinding
{
    /// <param name="library">The dispatcher. This reference to it is released if it cannot be used.</param>
    /// <param name="isHosts">Whether the process had loaded it before we looked.</param>
    /// <param name="maySettle">Whether we may settle its layers, which binds the whole process.</param>
    /// <param name="reasons">Gains a sentence if it cannot be used.</param>
    public static IDenseAlgebra? Create(nint library, bool isHosts, bool maySettle, ref string? reasons)
    {
        string? fault = FindMissingExport(library);
        if (fault is null)
        {
            MklLayers layers = new(library, isHosts);
            fault = maySettle || layers.AreSettled
                ? FindMissingPart(Loader.PathOf(library, MklLayers.SetThreading), layers, isHosts)
                : "The host has loaded MKL but not yet chosen its threading layer and integer width, and a call would choose for it.";
            if (fault is null)
            {
                layers.Fix();
                return Started(new MklAlgebra(library));
            }
        }

        MklSearch.Note(ref reasons, fault);
        NativeLibrary.Free(library);
        return null;
    }

    private static string? FindMissingExport(nint library)
    {
        foreach (string name in (string[])[MklLayers.SetThreading, MklLayers.SetInterface, MklAlgebra.SetLocalThreads, .. BlasAlgebra.Exports])
        {
            if (!NativeLibrary.TryGetExport(library, name, out _))
                return $"A library named as MKL's dispatcher does not export {name}.";
        }

        return null;
    }

    private static string? FindMissingPart(string file, MklLayers layers, bool isHosts)
    {
        // The file's name may be a link's, such as libmkl_rt.so for libmkl_rt.so.2. Its own name tells the release.
        LibraryFile.IsWhole(file, out string? ownName);
        string dispatcher = ownName ?? Path.GetFileName(file), folder = Path.GetDirectoryName(file) ?? "";
        if (!isHosts && Loader.IsLoaded(MklNames.Sibling(dispatcher, "core")))
            return $"The process has linked MKL without {dispatcher}, and adding it would mix two sets of layers.";

        List<string> missing = [];
        foreach (string part in layers.Parts)
        {
            string name = MklNames.Sibling(dispatcher, part);
            if (!Loader.IsLoaded(name) && !LibraryFile.IsWhole(Path.Join(folder, name), out _))
                missing.Add(name);
        }

        missing.AddRange(FindDamagedKernels(folder, dispatcher));
        if (missing.Count == 0 && !Loader.IsLoaded(MklNames.Sibling(dispatcher, layers.ThreadingPart)) && !TryLoadAny(layers.ThreadRuntimes, folder))
            missing.Add(layers.ThreadRuntimes[0]);

        return missing.Count == 0 ? null : $"The MKL in {folder} is incomplete{layers.Origin}. Missing or damaged: {string.Join(", ", missing)}.";
    }

    /// <summary>MKL's own attempt to load a thread runtime can fail in silence, and the first use of it then ends the process.</summary>
    private static bool TryLoadAny(string[] runtimes, string folder) => runtimes.Length == 0 || Array.Exists(runtimes, name =>
        ((Loader.IsLoaded(name) ? name : SearchPath.Resolve(name)) is { } file && Loader.TryLoadGlobally(file))
        || (Path.IsPathFullyQualified(folder) && LibraryFile.IsWhole(Path.Join(folder, name), out _) && Loader.TryLoadGlobally(Path.Join(folder, name))));

    /// <summary>MKL does without a processor's own kernels, but not with half of them.</summary>
    private static IEnumerable<string> FindDamagedKernels(string folder, string dispatcher) =>
        from part in (string[])["mc", "mc3", "avx", "avx2", "avx512", "avx10"]
        let name = MklNames.Sibling(dispatcher, part)
        where File.Exists(Path.Join(folder, name)) && !LibraryFile.IsWhole(Path.Join(folder, name), out _)
        select name;

    /// <summary>First calls load libraries and take milliseconds, which a solve with a deadline cannot spare.</summary>
    private static MklAlgebra Started(MklAlgebra algebra)
    {
        double[,] w = { { 1 } }, rows = { { 1 } }, result = { { 0 } };
        algebra.Multiply(w, rows, result);
        algebra.Gram(rows, rows, result);
        algebra.Factor(w);
        return algebra;
    }
}
