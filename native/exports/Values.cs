using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace GradientSampling.Native;

/// <summary>Converts between C's values and the solver's. Ranges are left to the solver where its type can hold the value.</summary>
internal static unsafe class Values
{
    private static readonly Dictionary<string, nint> LastingStrings = [];

    public static double Real(string _, double value) => value;

    public static double? OptionalReal(string _, double value) => value;

    public static long? OptionalCount(string _, long value) => value;

    public static ulong Bits(string _, long value) => (ulong)value;

    public static int Size(string name, long value) =>
        value is >= 1 and <= int.MaxValue ? (int)value : throw Invalid(name, value, $"from 1 to {int.MaxValue}");

    public static int? OptionalSize(string name, long value) => Size(name, value);

    public static TimeSpan? Seconds(string name, double value) => value switch
    {
        >= 0 and < 1e11 => TimeSpan.FromSeconds(value),
        >= 0 => null,
        _ => throw Invalid(name, value, "at least 0"),
    };

    public static TEnum Choice<TEnum>(string name, string word)
        where TEnum : struct, Enum
    {
        TEnum[] values = Enum.GetValues<TEnum>();
        int index = Array.FindIndex(values, value => Word(value) == word);
        return index >= 0 ? values[index] : throw Invalid(name, $"'{word}'", $"one of {string.Join(", ", values.Select(Word))}");
    }

    public static SolverOptions Preset(string preset) => preset switch
    {
        "default" => SolverOptions.Default,
        "paper_exact" => SolverOptions.PaperExact,
        "paper_inexact" => SolverOptions.PaperInexact,
        "paper_aggregated" => SolverOptions.PaperAggregated,
        _ => throw Invalid(nameof(preset), $"'{preset}'", "one of default, paper_exact, paper_inexact, paper_aggregated"),
    };

    public static string Word<TEnum>(TEnum value)
        where TEnum : struct, Enum => value.ToString().ToLowerInvariant();

    /// <summary>Hands out a C string that is never freed, if the caller asked for it. Only a few different ones occur.</summary>
    public static void WriteLasting(nint destination, string? text)
    {
        if (destination == 0)
            return;
        lock (LastingStrings)
        {
            nint copy = 0;
            if (text is not null && !LastingStrings.TryGetValue(text, out copy))
                LastingStrings[text] = copy = Marshal.StringToCoTaskMemUTF8(text);
            *(nint*)destination = copy;
        }
    }

    /// <summary>Writes as much of a text as fits, and the zero that ends it.</summary>
    public static void WriteText(string text, Span<byte> destination)
    {
        Utf8.FromUtf16(text, destination[..^1], out _, out int written);
        destination[written] = 0;
    }

    public static MisuseException Invalid(string name, object value, string rule) => new(Error.InvalidValue, $"{name} is {value}; it must be {rule}.");
}
