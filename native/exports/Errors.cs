using System.Text;

namespace GradientSampling.Native;

/// <summary><c>gradsamp_error</c>.</summary>
internal enum Error
{
    None,
    NullPointer,
    UnknownOption,
    InvalidValue,
    Busy,
    TooLarge,
    StructSize,
    Unavailable,
    Internal,
}

/// <summary>Misuse that only a C caller can commit.</summary>
internal sealed class MisuseException(Error code, string message) : Exception(message)
{
    public Error Code => code;
}

/// <summary>Turns exceptions into error codes with messages in the header's words.</summary>
internal static unsafe class Errors
{
    /// <summary>The front's store for the calling thread's last error.</summary>
    public static delegate* unmanaged<byte*, nuint, void> Sink { get; set; }

    public static Error Report(Exception exception)
    {
        try
        {
            Write(Encoding.UTF8.GetBytes(Describe(exception)));
            return Classify(exception);
        }
        catch (OutOfMemoryException)
        {
            Write("The process is out of memory."u8);
            return Error.TooLarge;
        }
    }

    private static Error Classify(Exception exception) => exception switch
    {
        MisuseException misuse => misuse.Code,
        OutOfMemoryException or ArgumentException { ParamName: "dimension" } or ArgumentOutOfRangeException { ParamName: "lower" } => Error.TooLarge,
        ArgumentException or NotSupportedException => Error.InvalidValue,
        DllNotFoundException => Error.Unavailable,
        _ => Error.Internal,
    };

    private static string Describe(Exception exception) => exception switch
    {
        ArgumentException argument => Options.Rename(argument.Message.Replace($" (Parameter '{argument.ParamName}')", "").Replace(", or null", "")),
        NotSupportedException => exception.Message.Replace("SolverOptions.Default", "the preset 'default'"),
        _ => exception.Message,
    };

    private static void Write(ReadOnlySpan<byte> message)
    {
        fixed (byte* text = message)
            Sink(text, (nuint)message.Length);
    }
}
