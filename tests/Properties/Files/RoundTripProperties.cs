using System.Globalization;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Matrices;

namespace CgFunctional.Tests.Properties.Files;

/// <summary>What is written reads back whole, under a German or a Turkish locale too.</summary>
public sealed class RoundTripProperties : IDisposable
{
    private readonly string path = Path.GetTempFileName();
    private readonly CultureInfo usual = CultureInfo.CurrentCulture;

    [Property]
    public void Vectors(Locale locale, AnyVector drawn)
    {
        locale.Enter();
        var vector = drawn.Entries;
        MatrixMarket.WriteVector(path, [.. vector]);
        Assert.Equal(vector, MatrixMarket.ReadVector(path, vector.Length));
        VectorWriter.WritePlain(path, [.. vector]);
        Assert.Equal(vector, MatrixMarket.ReadVector(path, vector.Length));
    }

    [Property]
    public void Matrices(Locale locale, AnyMatrix matrix)
    {
        locale.Enter();
        var n = matrix.N;
        var lower = matrix.Lower;
        File.WriteAllLines(
            path,
            [
                "%%MatrixMarket matrix coordinate real symmetric",
                $"{n} {n} {lower.Count}",
                .. lower.Select(e => $"{e.I + 1} {e.J + 1} {Numbers.Write(e.Value)}"),
            ]
        );
        var read = MatrixMarket.ReadMatrix(path);
        Assert.All(lower, e => Assert.Equal((e.Value, e.Value), (read.Rows.At(e.I, e.J), read.Rows.At(e.J, e.I))));
        Assert.Equal(lower.Sum(e => e.I == e.J ? 1 : 2), read.EntryCount);
    }

    [Property(MaxTest = 500)]
    public void Results(Locale locale, AnyRow drawn)
    {
        locale.Enter();
        var row = drawn.Row;
        ResultsWriter.Write(path, [row]);
        Assert.Equal(row, Assert.Single(ResultsReader.Read(path).Rows));
    }

    [Property(MaxTest = 4)]
    public void Counterexamples_and_their_transcripts(Locale locale, DoNotSize<int> seed)
    {
        var claim = Claim.About(Rules.Hs, LineSearch.Wolfe(), "beta <= 1.5*fr", FunctionClass.Convex);
        var options = new VerifyOptions { Runs = 100, Seed = seed.Item };
        var expected = claim.Verify(options).ToString();
        locale.Enter();
        var found = claim.Verify(options);
        found.Counterexample?.Save(path);
        Assert.Equal(expected, found.ToString());
        Assert.Equal(found.Counterexample?.Replay().Transcript, Counterexample.Load(path).Replay().Transcript);
    }

    public void Dispose()
    {
        CultureInfo.CurrentCulture = usual;
        File.Delete(path);
    }

    private static double AnyNumber(Choices draw) => draw.Number(-1, 1) * Math.Pow(10, draw.Pick([0, 3, draw.Whole(-300, 299)]));

    public sealed class Locale(Choices draw) : Drawn(draw)
    {
        public string Name { get; } = draw.Pick(["de-DE", "tr-TR", "sv-SE"]);

        public void Enter() => CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(Name);
    }

    public sealed class AnyVector(Choices draw) : Drawn(draw)
    {
        public double[] Entries { get; } = draw.List(1, 19, AnyNumber);
    }

    public sealed class AnyMatrix : Drawn
    {
        public AnyMatrix(Choices draw)
            : base(draw)
        {
            N = draw.Whole(1, 11);
            Lower = [.. draw.List(1, 4 * N, Entry).DistinctBy(entry => (entry.I, entry.J))];
        }

        public int N { get; }

        public List<(int I, int J, double Value)> Lower { get; }

        private (int I, int J, double Value) Entry(Choices draw)
        {
            var row = draw.Whole(0, N - 1);
            return (row, draw.Whole(0, row), AnyNumber(draw));
        }
    }

    public sealed class AnyRow(Choices draw) : Drawn(draw)
    {
        private const int Largest = int.MaxValue - 1;

        public ResultRow Row { get; } =
            new(
                Label(draw),
                draw.Whole(1, Largest),
                Label(draw),
                draw.OneIn(2),
                draw.Whole(0, Largest),
                draw.Whole(0, Largest),
                draw.Whole(0, Largest),
                draw.Pick([123.456, double.NaN, AnyNumber(draw)]),
                draw.Pick([1.234, double.PositiveInfinity])
            )
            {
                Seconds = 1.125,
                Status = Label(draw),
                Method = Label(draw),
                Settings = Label(draw),
            };

        private static string Label(Choices draw) =>
            string.Concat(draw.List(1, 5, piece => piece.Pick(["a b", "=", "-", "'", "@", "\"", ",", ";", "İı", "β", "<", "1,5", "#"])));
    }
}
