using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>Keeps many short texts in a few large blocks, which costs the collector far less than a string for each.</summary>
internal sealed class TextStore
{
    private const int LargestBlock = 1 << 20;

    private char[] block = new char[1 << 10];
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArraySegment<char> Keep(ReadOnlySpan<char> text)
    {
        if (used + text.Length > block.Length)
        {
            block = GC.AllocateUninitializedArray<char>(Math.Max(text.Length, Math.Min(4 * block.Length, LargestBlock)));
            used = 0;
        }

        var place = new ArraySegment<char>(block, used, text.Length);
        text.CopyTo(place);
        used += text.Length;
        return place;
    }
}
