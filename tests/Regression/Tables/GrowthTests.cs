using CgFunctional.Lab.Files;
using CgFunctional.Lab.Fits;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Tests.Regression.Tables;

/// <summary>The memory that reading asks for stands for its work, since a clock would make the test unsteady.</summary>
public class GrowthTests
{
    [Theory]
    [InlineData(200, 200)]
    [InlineData(5, 8000)]
    [InlineData(20_000, 2)]
    public void Four_times_the_rows_or_the_columns_take_about_four_times_the_memory(int rows, int columns)
    {
        var usual = BytesToRead(rows, columns);
        Assert.InRange(BytesToRead(4 * rows, columns), usual, 5 * usual);
        Assert.InRange(BytesToRead(rows, 4 * columns), usual, 5 * usual);
    }

    private static long BytesToRead(int rows, int columns)
    {
        string Line(Func<int, string> cell) => string.Join(';', Enumerable.Range(0, columns).Select(cell)) + "\n";
        var text = Line(j => $"signal {j}") + string.Concat(Enumerable.Range(0, rows).Select(i => Line(j => $"\"{i},{j % 89}\"")));
        using var file = TextFile.From("table", new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), FitData.MaxBytes);
        var before = GC.GetAllocatedBytesForCurrentThread();
        var read = new FitData("signal_1 = a*signal_0", [], null, new Parameters()).Read(file, TableOptions.None);
        Assert.Equal(rows, read.Observed.Length);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
