using System.Text;

namespace GradientSampling.Interop;

/// <summary>Inspects a shared library without loading it, since mapping a file that was cut short ends the process.</summary>
internal static class LibraryFile
{
    private const uint ElfMagic = 0x464C457F;
    private const ushort WindowsMagic = 0x5A4D, X64 = 62;
    private const int MachineAt = 18, SegmentTableAt = 32, SegmentCountAt = 56, SegmentEntryBytes = 56, TagBytes = 16, LongestName = 255;
    private const uint LoadSegment = 1, DynamicSegment = 2;
    private const long StringTableTag = 5, OwnNameTag = 14;

    /// <summary>Whether the file is an x86-64 library that holds all of its segments. On Windows only its signature is checked.</summary>
    /// <param name="path">The file, which need not exist.</param>
    /// <param name="ownName">The name that the library gives itself, if any.</param>
    public static bool IsWhole(string path, out string? ownName)
    {
        ownName = null;
        if (!File.Exists(path))
            return false;

        try
        {
            using BinaryReader file = new(File.OpenRead(path));
            if (OperatingSystem.IsWindows())
                return file.ReadUInt16() == WindowsMagic;
            if (file.ReadUInt32() != ElfMagic || file.At(MachineAt).ReadUInt16() != X64)
                return false;

            Segment[] segments = ReadSegments(file);
            long length = file.BaseStream.Length;
            if (segments.Length == 0 || Array.Exists(segments, segment => segment.Length > length - segment.Offset))
                return false;

            ownName = ReadOwnName(file, segments);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException or NotSupportedException)
        {
            return false;
        }
    }

    private static Segment[] ReadSegments(BinaryReader file)
    {
        long table = file.At(SegmentTableAt).ReadInt64();
        var segments = new Segment[file.At(SegmentCountAt).ReadUInt16()];
        for (int i = 0; i < segments.Length; i++)
        {
            long entry = table + i * SegmentEntryBytes;
            segments[i] = new(file.At(entry).ReadUInt32(), file.At(entry + 8).ReadInt64(), file.At(entry + 16).ReadInt64(), file.At(entry + 32).ReadInt64());
        }

        return segments;
    }

    private static string? ReadOwnName(BinaryReader file, Segment[] segments)
    {
        Segment? tags = Array.Find(segments, segment => segment.Kind == DynamicSegment);
        long? strings = null, name = null;
        for (long at = 0; at + TagBytes <= tags?.Length; at += TagBytes)
        {
            long tag = file.At(tags.Offset + at).ReadInt64(), value = file.ReadInt64();
            strings = tag == StringTableTag ? value : strings;
            name = tag == OwnNameTag ? value : name;
        }

        if (strings + name is not long address
            || Array.Find(segments, segment => segment.Kind == LoadSegment && (ulong)(address - segment.Address) < (ulong)segment.Length) is not { } home)
        {
            return null;
        }

        return Encoding.UTF8.GetString(file.At(address - home.Address + home.Offset).ReadBytes(LongestName)).Split('\0')[0];
    }

    private static BinaryReader At(this BinaryReader file, long position)
    {
        file.BaseStream.Position = position;
        return file;
    }

    private sealed record Segment(uint Kind, long Offset, long Address, long Length);
}
