using System.Runtime.InteropServices;

namespace GradientSampling.Native;

/// <summary>Checks the pointers and sizes that come from C.</summary>
internal static unsafe class Arguments
{
    public static void RequireNotNull(nint pointer, string name)
    {
        if (pointer == 0)
            throw new MisuseException(Error.NullPointer, $"{name} is a null pointer.");
    }

    public static ref T Output<T>(nint pointer, string name)
        where T : unmanaged
    {
        RequireNotNull(pointer, name);
        return ref *(T*)pointer;
    }

    /// <summary>An output struct whose first field is the size that the caller gave it.</summary>
    public static ref T SizedOutput<T>(nint pointer, string name, string type)
        where T : unmanaged
    {
        nuint size = Output<nuint>(pointer, name);
        if (size < (nuint)sizeof(T))
            throw new MisuseException(Error.StructSize, $"{name}->size is {size}; set it to sizeof({type}), which is at least {sizeof(T)}.");
        return ref *(T*)pointer;
    }

    public static Span<double> Vector(nint pointer, int length, string name) => MemoryMarshal.CreateSpan(ref Output<double>(pointer, name), length);

    public static Span<T> OptionalSpan<T>(nint pointer, int length)
        where T : unmanaged => pointer == 0 ? [] : new((void*)pointer, length);

    public static void CopyIfWanted(ReadOnlySpan<double> entries, nint destination)
    {
        if (destination != 0)
            entries.CopyTo(new((void*)destination, entries.Length));
    }

    public static string Text(nint pointer, string name)
    {
        RequireNotNull(pointer, name);
        return Marshal.PtrToStringUTF8(pointer)!;
    }

    public static int Dimension(nuint dimension) => dimension switch
    {
        0 => throw Values.Invalid(nameof(dimension), dimension, "at least 1"),
        > int.MaxValue => throw new MisuseException(Error.TooLarge, $"dimension is {dimension}; it must be at most {int.MaxValue}."),
        _ => (int)dimension,
    };

    public static int Rows(nuint rows, int dimension) => rows <= (nuint)(Array.MaxLength / dimension)
        ? (int)rows
        : throw new MisuseException(Error.TooLarge, $"rows is {rows}; with {dimension} variables it must be at most {Array.MaxLength / dimension}.");
}
