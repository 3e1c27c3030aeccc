using System.Text;

namespace CgFunctional.Lab.Files;

/// <summary>Reads the bytes that are not UTF-8 as Windows-1252, in which a Western spreadsheet saves °, µ and €.</summary>
internal sealed class WesternFallback : DecoderFallback
{
    public bool WasUsed { get; private set; }

    /// <summary>A broken UTF-8 sequence has at most three bytes.</summary>
    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(this);

    private sealed class Characters(WesternFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.WasUsed = true;
            text = (CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1).GetString(bytesUnknown);
            next = 0;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            var canMove = next > 0;
            next -= canMove ? 1 : 0;
            return canMove;
        }
    }
}
