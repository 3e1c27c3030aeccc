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
    [Property(MaxTest = 4000)]
    public void A_table_reads_back_as_the_same_numbers_or_is_refused_for_a_real_doubt(SavedTable table)
    {
        var options = table.PassesForUsualHabits ? new TableOptions { DecimalMark = table.DecimalMark } : TableOptions.None;
        try
        {
            var read = Read(table.Bytes, table.Equation, options);
            Assert.Equal(table.X, read.Columns[0]);
            Assert.Equal(table.Y, read.Observed);
            AssertEveryLineIsAccountedFor(read.Account, table.LineCount);
        }
        catch (InputException refusal) when (table.LeavesDoubt)
        {
            Assert.Matches(@"ambiguous.* --(decimal|dates|separator|header) ", refusal.Message);
        }
    }

    private static FitProblem Read(byte[] bytes, string equation, TableOptions options) =>
        new FitData(equation, [], null, new Parameters()).Read(Open(bytes), options);

    private static TextFile Open(byte[] bytes) => TextFile.From("table", new MemoryStream(bytes), 1 << 20);

    private static void AssertEveryLineIsAccountedFor(TableAccount account, int lines) =>
        Assert.Equal(
            Enumerable.Range(1, lines),
            account.Stretches.SelectMany(stretch => Enumerable.Range(stretch.Lines.From, stretch.Lines.To - stretch.Lines.From + 1))
        );
}
