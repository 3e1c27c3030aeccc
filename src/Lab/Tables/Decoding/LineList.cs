using System.Collections;
using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>The lines of a file. It grows by pages, since copying a long list costs a good part of reading it.</summary>
internal sealed class LineList : IEnumerable<ArraySegment<char>>
{
    private const int PageLength = 1 << 10;

    private readonly List<ArraySegment<char>[]> pages = [];
    private readonly TextStore store = new();

    public int Length { get; private set; }

    public ArraySegment<char> this[int index] => pages[index / PageLength][index % PageLength];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<char> line)
    {
        if (Length % PageLength == 0)
            pages.Add(new ArraySegment<char>[PageLength]);
        pages[^1][Length++ % PageLength] = store.Keep(line);
    }

    public IEnumerator<ArraySegment<char>> GetEnumerator()
    {
        for (var index = 0; index < Length; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
