using System.Formats.Tar;
using System.Runtime.CompilerServices;
using System.Text;
using ICSharpCode.SharpZipLib;
using ICSharpCode.SharpZipLib.GZip;

namespace CgFunctional.Lab.Files;

/// <summary>
/// The one place where users' files become lines of text. It undoes gzip, tar, byte-order marks, UTF-16, UTF-32, Windows-1252 and
/// any line ending, and refuses a file or a line that is too long before holding it.
/// </summary>
internal sealed class TextFile : IDisposable
{
    private const int MaxLine = 1 << 26;

    /// <summary>Twice this would put the buffers on the large object heap, which costs a small file more than reading it.</summary>
    private const int BufferLength = 1 << 15;

    private readonly StreamReader reader;
    private readonly Stream? archive;
    private readonly long maxLength;
    private readonly char[] buffer = new char[BufferLength];
    private readonly WesternFallback western = new();
    private char[] line = new char[256];
    private int length;
    private bool isPutBack;
    private int position;
    private int filled;
    private long total;
    private Func<long>? memberLeft;
    private bool afterReturn;

    private TextFile(string name, Stream stream, long maxLength, ArchiveMember? member)
    {
        Name = name;
        this.maxLength = maxLength;
        var head = Peek(ref stream);
        if (head is [0x1F, 0x8B, ..])
        {
            // The framework's own GZipStream takes a file that was cut short for a whole one.
            stream = new GZipInputStream(stream, 1 << 16);
            head = Guarded(() => Peek(ref stream));
        }

        if (member is not null && head.AsSpan(Math.Min(head.Length, 257)).StartsWith("ustar"u8))
        {
            archive = stream;
            stream = Guarded(() => Find(member, archive));
            head = Guarded(() => Peek(ref stream));
        }

        if (head.AsSpan().StartsWith("MATLAB "u8) && head.AsSpan().IndexOf("MAT-file"u8) > 0)
        {
            throw new InputException(
                $"'{name}' is a MATLAB file. Save it as text; for a matrix, [i,j,v] = find(A); writematrix([i j v], 'A.txt')."
            );
        }

        Format = FormatOf(head);
        Encoding encoding = head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, western),
        };
        reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferLength);
    }

    public string Name { get; }

    public FileFormat Format { get; }

    /// <summary>Some of the bytes read so far were not UTF-8, and were taken for Windows-1252.</summary>
    public bool IsWestern => western.WasUsed;

    /// <summary>The number of the last line read, from 1.</summary>
    public long LineNumber { get; private set; }

    /// <summary>Whether the last line read had a line ending.</summary>
    public bool LineWasEnded { get; private set; }

    public static TextFile Open(string path, long maxLength, ArchiveMember? member = null)
    {
        if (Directory.Exists(path))
            throw new InputException($"'{path}' is a folder, not a file.");
        var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            return stream.CanSeek && stream.Length > maxLength
                ? throw TooLarge(path, maxLength)
                : new TextFile(path, stream, maxLength, member);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public static TextFile From(string name, Stream stream, long maxLength) => new(name, stream, maxLength, null);

    public InputException Error(FormattableString complaint) => new($"{Name}, line {LineNumber}: {FormattableString.Invariant(complaint)}");

    /// <summary>The next line, valid until the next call; false at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryReadLine(out ReadOnlySpan<char> text)
    {
        if (!isPutBack)
            ReadLine();
        isPutBack = false;

        // A second mark is left by joining files, and Ctrl-Z by old editors.
        text = line.AsSpan(0, length).TrimStart('\uFEFF').TrimEnd('\u001A');
        LineNumber += LineWasEnded || length > 0 ? 1 : 0;
        return LineWasEnded || length > 0;
    }

    /// <summary>Makes the last line read the next one too.</summary>
    public void PutBack()
    {
        isPutBack = true;
        LineNumber--;
    }

    /// <summary>The whole of a file that is not text.</summary>
    public MemoryStream ReadBytes()
    {
        var limit = Math.Min(maxLength, Array.MaxLength);
        var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        int Next() => Guarded(() => reader.BaseStream.Read(block));
        for (var count = Next(); count > 0; count = Next())
        {
            if (bytes.Length + count > limit)
                throw TooLarge(Name, limit);
            bytes.Write(block, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }

    public string ReadToEnd()
    {
        var text = new StringBuilder();
        while (TryReadLine(out var next))
            text.Append(next).Append('\n', LineWasEnded ? 1 : 0);
        return text.ToString();
    }

    public void Dispose()
    {
        reader.Dispose();
        archive?.Dispose();
    }

    private static InputException TooLarge(string name, long maxLength) =>
        new($"'{name}' is larger than the limit of {maxLength >> 20:N0} MiB for this kind of file.");

    private static FileFormat FormatOf(byte[] head) =>
        head switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => FileFormat.Zip,
            [0xD0, 0xCF, 0x11, 0xE0, ..] => FileFormat.Compound,
            [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => FileFormat.NumPy,
            _ => FileFormat.Text,
        };

    /// <summary>The first bytes, which stay in the stream. A pipe cannot seek, so they are put back in front of it.</summary>
    private static byte[] Peek(ref Stream stream)
    {
        var head = new byte[512];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream = new PrefixedStream(head, stream);
        return head;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadLine()
    {
        if (Format != FileFormat.Text)
            throw new InputException($"'{Name}' is not a text file. Unpack it, or save it as plain text.");
        length = 0;
        LineWasEnded = false;
        while (!LineWasEnded && (position < filled || Fill()))
        {
            position += afterReturn && buffer[position] == '\n' ? 1 : 0;
            var rest = buffer.AsSpan(position, filled - position);
            var end = rest.IndexOfAny('\n', '\r');
            var piece = end < 0 ? rest : rest[..end];
            if (length + piece.Length > MaxLine)
                throw new InputException($"{Name}, line {LineNumber + 1}: the line is longer than the limit of {MaxLine:N0} characters.");
            if (length + piece.Length > line.Length)
                Array.Resize(ref line, Math.Min(2 * (length + piece.Length), MaxLine));
            piece.CopyTo(line.AsSpan(length));
            length += piece.Length;
            LineWasEnded = end >= 0;
            afterReturn = end >= 0 && rest[end] == '\r';
            position += piece.Length + (LineWasEnded ? 1 : 0);
        }
    }

    private Stream Find(ArchiveMember member, Stream tar)
    {
        var entries = new TarReader(tar, leaveOpen: true);
        while (entries.GetNextEntry() is { } entry)
        {
            if ((total += entry.Length) > maxLength)
                throw TooLarge(Name, maxLength);
            if (entry.DataStream is { } data && member.IsNamedBy(Name, entry.Name))
            {
                total = 0;
                memberLeft = () => data.Length - data.Position;
                return data;
            }
        }

        throw new InputException($"The archive '{Name}' has no file {member.Description}. Unpack it, and name the file that you want.");
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e)
            when (e
                    is InvalidDataException
                        or SharpZipBaseException
                        or EndOfStreamException
                        or IndexOutOfRangeException
                        or OverflowException
            )
        {
            // The unpackers meet some damage only as a bad index or size.
            throw new InputException($"'{Name}' is a damaged archive, or was cut short.", e);
        }
    }

    /// <summary>Reads an archive to its end, where the checksum is.</summary>
    private int CheckRest(Stream rest)
    {
        var skipped = new byte[1 << 16];
        for (var count = rest.Read(skipped); count > 0; count = rest.Read(skipped))
            total += total <= maxLength ? count : throw TooLarge(Name, maxLength);
        return memberLeft?.Invoke() > 0 ? throw new EndOfStreamException() : 0;
    }

    private bool Fill()
    {
        (position, filled) = (
            0,
            Guarded(() => reader.Read(buffer) is var count && count == 0 && archive is not null ? CheckRest(archive) : count)
        );
        total += filled;
        if (buffer.AsSpan(0, filled).Contains('\0'))
            throw new InputException($"'{Name}' is not a text file. If it is an archive, unpack it first.");
        return total <= maxLength ? filled > 0 : throw TooLarge(Name, maxLength);
    }
}

/// <summary>What a file's first bytes say that it is.</summary>
internal enum FileFormat
{
    Text,

    /// <summary>An .xlsx or an .npz, if it is of any use.</summary>
    Zip,

    /// <summary>The container of an .xls.</summary>
    Compound,
    NumPy,
}
