namespace CgFunctional.Lab.Files;

/// <summary>PGM and PPM: a kind, the width, the height and the level of white, and then the samples as text or as bytes.</summary>
internal sealed class NetpbmFile(string path, byte[] bytes)
{
    private int at = 2;

    public Picture Read()
    {
        var width = Number();
        var height = Number();
        var white = Number();
        PictureFile.RequireSize(path, width, height);
        if (white is < 1 or > ushort.MaxValue)
            throw PictureFile.Damaged(path);
        var channels = bytes[1] is (byte)'2' or (byte)'5' ? 1 : 3;
        var isText = bytes[1] is (byte)'2' or (byte)'3';
        var levels = new byte[width * height * channels];
        SkipEndOfHeader(isText ? 0 : levels.Length * (white < 256 ? 1 : 2));
        foreach (ref var level in levels.AsSpan())
        {
            var sample = isText ? Number() : Binary(white);
            level = sample <= white ? (byte)((255 * sample + white / 2) / white) : throw PictureFile.Damaged(path);
        }

        var picture = channels == 1 ? new Picture(width, height, 1, levels) : Picture.FromColours(width, height, levels);
        return white == ushort.MaxValue ? PictureFile.RequireFullScale(path, picture) : picture;
    }

    /// <summary>One character, unless Windows has made two of it.</summary>
    private void SkipEndOfHeader(int rasterLength) =>
        at += bytes.AsSpan(at) is [(byte)'\r', (byte)'\n', ..] && bytes.Length - at - 2 >= rasterLength ? 2 : 1;

    private int Binary(int white) => white < 256 ? bytes[at++] : 256 * bytes[at++] + bytes[at++];

    private int Number()
    {
        SkipSpaceAndComments();
        var start = at;
        var number = 0;
        while (at < bytes.Length && char.IsAsciiDigit((char)bytes[at]))
            number = checked(10 * number + (bytes[at++] - '0'));
        return at > start ? number : throw PictureFile.Damaged(path);
    }

    private void SkipSpaceAndComments()
    {
        for (var isComment = false; at < bytes.Length; at++)
        {
            var c = (char)bytes[at];
            isComment = c == '#' || (isComment && c is not ('\n' or '\r'));
            if (!isComment && !char.IsWhiteSpace(c))
                return;
        }
    }
}
