using System.Text;

namespace CgFunctional.Tests.Properties.Files;

/// <summary>A sample after one to three edits. It shrinks to the one edit at fault.</summary>
internal sealed class DamagedText(Choices draw, string sample) : Drawn(draw)
{
    private static readonly string[] Splinters =
    [
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        ",",
        ";",
        "\"",
        "\n",
        "\r",
        "\t",
        " ",
        "-",
        "+",
        "^",
        "*",
        "/",
        "=",
        "<",
        "..",
        ".",
        "|",
        "%",
        "#",
        "'",
        "\0",
        "\uFEFF",
        "−",
        "²",
        "β",
        "😀",
        "0",
        "1",
        "-1",
        "7",
        "1e308",
        "1e999",
        "1e-320",
        "2147483648",
        "99999999999999999999",
        "nan",
        "null",
        "[]",
        "x",
        "n",
        "g",
        "d",
        "dnew",
        "beta",
        "sum(",
        "if(",
        " and ",
        " or ",
        "prev(",
    ];

    public string Text { get; } =
        AsDecoded(draw.List(1, 3, part => Edit.Draw(part, sample.Length)).Aggregate(sample, (text, edit) => edit.Apply(text)));

    /// <summary>An edit may split a surrogate pair, which no file can do.</summary>
    private static string AsDecoded(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text));

    /// <summary>Replaces a stretch of the text by a splinter, or else by so many copies of itself.</summary>
    private sealed record Edit(int From, int Length, int Copies, string Splinter)
    {
        public static Edit Draw(Choices draw, int textLength)
        {
            var from = draw.Whole(0, textLength);
            var length = draw.Pick([0, 0, 1, 1, 2, 10]);
            return draw.Whole(0, 4) switch
            {
                0 => new(from, length, Copies: 0, ""),
                1 => new(from, length, Copies: 2, ""),
                _ => new(from, length, Copies: 0, draw.Pick(Splinters)),
            };
        }

        public string Apply(string text)
        {
            var from = Math.Min(From, text.Length);
            var to = Math.Min(from + Length, text.Length);
            return text[..from] + string.Concat(Enumerable.Repeat(text[from..to], Copies)) + Splinter + text[to..];
        }
    }
}

/// <summary>A file with one byte changed, and perhaps cut short.</summary>
internal sealed class DamagedBytes : Drawn
{
    public DamagedBytes(Choices draw, byte[] whole)
        : base(draw)
    {
        Length = draw.Part(part => part.OneIn(4) ? part.Whole(1, whole.Length - 1) : whole.Length);
        Place = draw.Whole(0, Length - 1);
        FlippedBits = (byte)draw.Whole(1, 255);
        Bytes = whole[..Length];
        Bytes[Place] ^= FlippedBits;
    }

    public int Length { get; }

    public int Place { get; }

    public byte FlippedBits { get; }

    internal byte[] Bytes { get; }
}
