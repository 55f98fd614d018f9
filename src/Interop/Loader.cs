using System.Runtime.InteropServices;

namespace GradientSampling.Interop;

/// <summary>The questions to the system's loader that <see cref="NativeLibrary"/> cannot ask.</summary>
internal static unsafe class Loader
{
    private const int Lazy = 0x1, OnlyIfLoaded = 0x4, Global = 0x100;
    private const int LongestWindowsPath = 32_768;

    /// <summary>Takes a reference to a library that the process has loaded already, and loads none.</summary>
    public static bool TryGetLoaded(string name, out nint library)
    {
        library = OperatingSystem.IsWindows() ? GetModule(name) : Open(name, Lazy | OnlyIfLoaded);
        return library != 0;
    }

    /// <summary>Loads a library for good, and offers its symbols to libraries that use them without naming it.</summary>
    public static bool TryLoadGlobally(string name) => OperatingSystem.IsWindows() ? NativeLibrary.TryLoad(name, out _) : Open(name, Lazy | Global) != 0;

    public static bool IsLoaded(string name)
    {
        bool isLoaded = TryGetLoaded(name, out nint library);
        NativeLibrary.Free(library);
        return isLoaded;
    }

    /// <summary>The file that a library came from, or an empty string if the loader does not tell.</summary>
    /// <param name="library">The library.</param>
    /// <param name="export">Any symbol that it exports.</param>
    public static string PathOf(nint library, string export)
    {
        if (OperatingSystem.IsWindows())
        {
            fixed (char* path = new char[LongestWindowsPath])
                return new(path, 0, ((delegate* unmanaged<nint, char*, int, int>)SystemExport("GetModuleFileNameW"))(library, path, LongestWindowsPath));
        }

        // Dl_info is four pointers, of which the first is the file's name.
        nint* info = stackalloc nint[4];
        var describe = (delegate* unmanaged<nint, nint*, int>)SystemExport("dladdr");
        return describe is not null && describe(NativeLibrary.GetExport(library, export), info) != 0 ? Marshal.PtrToStringUTF8(info[0]) ?? "" : "";
    }

    private static nint Open(string name, int flags)
    {
        var open = (delegate* unmanaged<nint, int, nint>)SystemExport("dlopen");
        nint text = Marshal.StringToCoTaskMemUTF8(name), library = open is null ? 0 : open(text, flags);
        Marshal.FreeCoTaskMem(text);
        return library;
    }

    private static nint GetModule(string name)
    {
        nint library = 0;
        fixed (char* text = name)
            _ = ((delegate* unmanaged<int, char*, nint*, int>)SystemExport("GetModuleHandleExW"))(0, text, &library);
        return library;
    }

    // On Linux these lie in libc or libdl, by the system's age. The program's own scope reaches both.
    private static nint SystemExport(string name)
    {
        nint system = OperatingSystem.IsWindows() ? NativeLibrary.Load("kernel32.dll") : NativeLibrary.GetMainProgramHandle();
        return NativeLibrary.TryGetExport(system, name, out nint address) ? address : 0;
    }
}
