using System.Runtime.InteropServices;

namespace GradientSampling.Interop;

/// <summary>
/// The threading and interface layers that MKL will run with. Both are chosen once for the whole process, so
/// a host's choice, by a call or by the environment, comes before ours.
/// </summary>
internal sealed unsafe class MklLayers
{
    public const string SetThreading = "MKL_Set_Threading_Layer";
    public const string SetInterface = "MKL_Set_Interface_Layer";

    // Each setter ignores a code that it does not know, and returns the layer in force or this.
    private const int Unset = -1;
    private const int Intel = 0, Sequential = 1, Pgi = 2, Gnu = 3, Tbb = 4;
    private const int WideIntegers = 1, GnuFortran = 2;

    private readonly delegate* unmanaged<int, int> _setThreading;
    private readonly delegate* unmanaged<int, int> _setInterface;
    private readonly int _threading;
    private readonly int _interface;

    public MklLayers(nint library, bool isHosts)
    {
        _setThreading = (delegate* unmanaged<int, int>)NativeLibrary.GetExport(library, SetThreading);
        _setInterface = (delegate* unmanaged<int, int>)NativeLibrary.GetExport(library, SetInterface);
        _threading = _setThreading(Unset);
        _interface = _setInterface(Unset);
        AreSettled = _threading != Unset && _interface != Unset;
        if (_threading == Unset)
            _threading = ParseThreading(Setting("MKL_THREADING_LAYER")) ?? (isHosts ? Intel : Sequential);
        if (_interface == Unset)
            _interface = ParseInterface(Setting("MKL_INTERFACE_LAYER"));
    }

    /// <summary>Whether both were in force already, so that our calls change neither.</summary>
    public bool AreSettled { get; }

    /// <summary>What a call loads. MKL falls back on <c>def</c> for every processor. Windows has no interface library.</summary>
    public string[] Parts => OperatingSystem.IsWindows() ? ["core", "def", ThreadingPart] : ["core", "def", ThreadingPart, InterfacePart];

    public string ThreadingPart => _threading switch
    {
        Sequential => "sequential",
        Pgi => "pgi_thread",
        Gnu => "gnu_thread",
        Tbb => "tbb_thread",
        _ => "intel_thread",
    };

    /// <summary>The threading layer needs one of these, if there are any.</summary>
    public string[] ThreadRuntimes => (_threading, OperatingSystem.IsWindows()) switch
    {
        (Sequential, _) => [],
        (Pgi, _) => ["libpgmp.so"],
        (Gnu, _) => ["libgomp.so.1"],
        (Tbb, false) => ["libtbb.so.12", "libtbb.so.2"],
        (Tbb, true) => ["tbb12.dll", "tbb.dll"],
        (_, false) => ["libiomp5.so"],
        (_, true) => ["libiomp5md.dll"],
    };

    /// <summary>A clause for messages, where the layers are not the ones that we would pick.</summary>
    public string Origin => _threading == Sequential && _interface == 0 ? "" : " for the layers that the host or its environment chose";

    private string InterfacePart => ((_interface & GnuFortran) == 0 ? "intel" : "gf") + ((_interface & WideIntegers) == 0 ? "_lp64" : "_ilp64");

    /// <summary>Settles the layers, as the first call would, so that MKL loads exactly what was checked.</summary>
    public void Fix()
    {
        _ = _setThreading(_threading);
        _ = _setInterface(_interface);
    }

    private static string Setting(string variable) => Environment.GetEnvironmentVariable(variable)?.ToUpperInvariant() ?? "";

    private static int? ParseThreading(string setting) => setting switch
    {
        "" => null,
        "SEQUENTIAL" or "SEQ" => Sequential,
        "PGI" => Pgi,
        "GNU" => Gnu,
        "TBB" => Tbb,
        _ => Intel,
    };

    private static int ParseInterface(string setting) =>
        (setting.Contains("ILP64", StringComparison.Ordinal) ? WideIntegers : 0) | (setting.Contains("GNU", StringComparison.Ordinal) ? GnuFortran : 0);
}
