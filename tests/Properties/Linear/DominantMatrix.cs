namespace CgFunctional.Tests.Properties.Linear;

/// <summary>A symmetric, diagonally dominant matrix of a few diagonals with gaps, and a few scattered entries, with repeats.</summary>
public sealed class DominantMatrix : Drawn
{
    private const int LongestShrunkDiagonal = 1000;

    public DominantMatrix(Choices draw)
        : this(draw, draw.Whole(1, 100)) { }

    public DominantMatrix(Choices draw, int n)
        : base(draw)
    {
        N = n;
        int[] offsets = [1, draw.Whole(1, 9), draw.Whole(1, n)];
        var diagonals = offsets.Select(offset => draw.Part(part => Diagonal(part, offset))).ToList();
        var scattered = draw.List(0, n / 5, link => (link.Whole(0, n - 1), link.Whole(0, n - 1), link.Number(-1, 1)));
        Links = [.. diagonals.SelectMany(diagonal => diagonal), .. scattered];
    }

    public int N { get; }

    /// <summary>Each is an entry and its mirror image, and adds its size to both their diagonal entries, which start at 0.1.</summary>
    public (int I, int J, double Weight)[] Links { get; }

    internal List<(int Row, int Column, double Value)> Entries
    {
        get
        {
            List<(int, int, double)> entries = [.. Enumerable.Range(0, N).Select(i => (i, i, 0.1))];
            foreach (var (i, j, weight) in Links)
                entries.AddRange([(i, j, weight), (j, i, weight), (i, i, Math.Abs(weight)), (j, j, Math.Abs(weight))]);
            return entries;
        }
    }

    internal SparseMatrix ToSparse() => SparseMatrix.FromEntries(N, Entries);

    /// <summary>The diagonal may be absent. If not, a twentieth of its entries are: those that come out tiny.</summary>
    private (int, int, double)[] Diagonal(Choices draw, int offset)
    {
        var length = draw.Whole(0, 19) == 0 ? 0 : Math.Max(0, N - offset);
        var weights = length > LongestShrunkDiagonal ? draw.Noise(length) : draw.Vector(length);
        return
        [
            .. weights.Index().Where(entry => Math.Abs(entry.Item) > 0.05).Select(entry => (entry.Index, entry.Index + offset, entry.Item)),
        ];
    }
}
