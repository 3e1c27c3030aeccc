using System.Globalization;
using System.Text;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Fits;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Matrices;
using CgFunctional.Lab.Tables;
using CgFunctional.Tests.Properties.Files;

namespace CgFunctional.Tests.Properties.Tables;

/// <summary>The laws of the reader of tables.</summary>
public class TableProperties
{
    private static readonly string[] Samples =
    [
        "4 4 5\n0 0 4.5\n1 1 3\n2 1 -1\n2 2 2\n3 3 5\n",
        ",0,1\n0,4,1\n1,1,3\n",
        "A = [4, 1;\n 1, 3];\n",
        "x,y\n2024-03-01T10:00:00+02:00,1\n2024-03-02T10:00:00Z,\"2\"\n",
        "x;y\n23:59:30;1,5\n00:00:30;2\n",
        "problem;n;solver;solved;iterations;nf;ng;f\nwood;4;\"a\n b\";1;5;1.006;7;0,5\n",
    ];

    [Property(MaxTest = 4000)]
    public void A_table_reads_back_as_the_same_numbers_or_is_refused_for_a_real_doubt(SavedTable table)
    {
        var options = table.PassesForUsualHabits ? new TableOptions { DecimalMark = table.DecimalMark } : TableOptions.None;
        try
        {
            var read = Read(table.Bytes, table.Equation, options);
            Assert.Equal(table.X, read.Columns[0]);
            Assert.Equal(table.Y, read.Observed);
            AssertEveryLineIsAccountedFor(read.Account);
            Assert.Equal(table.LineCount, read.Account.Stretches[^1].Lines.To);
        }
        catch (InputException refusal) when (table.LeavesDoubt)
        {
            Assert.Matches(@"ambiguous.*--(decimal|dates|separator|header|keep) ", refusal.Message);
        }
    }

    [Property(MaxTest = 3000)]
    public void An_array_reads_back_as_the_same_numbers_or_is_refused_for_a_real_doubt(SavedArray array)
    {
        var files = new ArrayFiles(array.PassesForUsualHabits ? new TableOptions { DecimalMark = array.DecimalMark } : TableOptions.None);
        try
        {
            Assert.Equal(array.Columns, ReadArray(files, array.Bytes, array.IsMatrix, array.Columns[0].Length));
        }
        catch (InputException refusal) when (array.LeavesDoubt)
        {
            Assert.Matches(@"ambiguous.*--(decimal|separator|header|index) ", refusal.Message);
        }
    }

    /// <summary>Each reader either takes what is left, and accounts for its lines, or refuses it.</summary>
    [Fact]
    public void A_damaged_table_is_read_or_refused()
    {
        var outcomes = new int[2];
        Prop.ForAll(Drawn.Arbitrary(draw => new DamagedText(draw, draw.Part(Sample))), damaged =>
            {
                var bytes = Encoding.UTF8.GetBytes(damaged.Text);
                var files = new ArrayFiles(TableOptions.None);
                Action[] readers =
                [
                    () => AssertEveryLineIsAccountedFor(Read(bytes, "y = a*x", TableOptions.None).Account),
                    () => AssertEveryLineIsAccountedFor(Read(bytes, "column2 = a*column1", TableOptions.None).Account),
                    () => ReadArray(files, bytes, isMatrix: true, 4),
                    () => ReadArray(files, bytes, isMatrix: false, 4),
                    () => Lab.Campaigns.ResultsReader.Read(Open(bytes)),
                ];
                foreach (var error in readers.Select(Record.Exception))
                {
                    Assert.True(error is null or InputException, $"{error}");
                    outcomes[error is null ? 0 : 1]++;
                }
            })
            .Check(Seeded.Config.WithMaxTest(2500));
        Assert.All(outcomes, count => Assert.InRange(count, 1000, int.MaxValue));
    }

    [Fact]
    public void The_fast_path_for_plain_numbers_agrees_with_the_general_one() =>
        Prop.ForAll(
                Gen.Elements("0123456789000.,-e".ToCharArray()).ArrayOf().Resize(9).Select(letters => new string(letters)).ToArbitrary(),
                text =>
                {
                    if (text.Length > 0 && PlainNumeral.Scan(text, takesComma: true, out var mark) == text.Length)
                        Assert.Equal((true, mark), (Numeral.TryRead(text, out var numeral), numeral.Mark));
                    if (PlainNumeral.TryValue(text, ',', out var value))
                        Assert.Equal(double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture), value);
                }
            )
            .Check(Seeded.Config.WithMaxTest(20_000));

    /// <summary>With 17 to 19 digits, and at the midpoint of two doubles, where one wrong bit would show.</summary>
    [Property(MaxTest = 20_000)]
    public void The_fast_path_rounds_as_the_framework_does(DoNotSize<ulong> bits, DoNotSize<uint> places, bool isTie)
    {
        var odd = (bits.Item >> 10) | (1UL << 53) | 1;
        var text = isTie
            ? (odd / (decimal)(1 << (int)(places.Item % 4))).ToString(CultureInfo.InvariantCulture)
            : $"{bits.Item % 10_000_000_000_000_000_000}e-{places.Item % 28}";
        Assert.True(PlainNumeral.TryValue(text, '.', out var value), text);
        Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
    }

    private static string Sample(Choices draw) =>
        draw.Whole(0, 3) switch
        {
            0 => new SavedArray(draw).Text,
            1 => draw.Pick(Samples),
            _ => new SavedTable(draw).Text,
        };

    private static double[][] ReadArray(ArrayFiles files, byte[] bytes, bool isMatrix, int length)
    {
        if (!isMatrix)
            return files.Columns(Open(bytes), new PlainVectors(length, mostColumns: 10));
        var matrix = files.Matrix(Open(bytes));
        var places = Enumerable.Range(0, Math.Min(matrix.Order, 10));
        return [.. places.Select(column => places.Select(row => matrix.Rows.At(row, column)).ToArray())];
    }

    private static FitProblem Read(byte[] bytes, string equation, TableOptions options) =>
        new FitData(equation, [], null, new Parameters()).Read(Open(bytes), options);

    private static TextFile Open(byte[] bytes) => TextFile.From("table", new MemoryStream(bytes), 1 << 20);

    private static void AssertEveryLineIsAccountedFor(TableAccount account) =>
        Assert.Equal(
            Enumerable.Range(1, account.Stretches[^1].Lines.To),
            account.Stretches.SelectMany(stretch => Enumerable.Range(stretch.Lines.From, stretch.Lines.To - stretch.Lines.From + 1))
        );
}
