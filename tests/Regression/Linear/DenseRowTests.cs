using CgFunctional.Pure.Linear;

namespace CgFunctional.Tests.Regression.Linear;

/// <summary>A few dense rows must not make any work or storage grow with n². The benchmark part <c>corners</c> times the same.</summary>
public class DenseRowTests
{
    private const int Order = 25_000;

    [Theory]
    [InlineData(0)]
    [InlineData(Order / 2)]
    [InlineData(Order)]
    public void What_is_built_stays_in_proportion_to_the_entries_and_solves(int place)
    {
        var a = Meshes.Bordered(Order, dense: 5, place).ToMatrix();
        double[] x = [.. Enumerable.Range(0, a.Order).Select(i => 1.0 + i * 37 % 11)];
        Preconditioner[] cycles =
        [
            Preconditioners.Multigrid(a),
            Preconditioners.Multigrid(
                a,
                [
                    [.. x.Select(_ => 1.0)],
                    x,
                ]
            ),
        ];
        Assert.All(cycles, cycle => Assert.InRange(cycle.Bytes, 1, 100L * a.EntryCount));
        Assert.InRange(FillPattern.OfLevel(a.Rows, fill: 2).Columns.Length, 1, a.EntryCount);
        Assert.All(
            [null, .. cycles, Preconditioners.IncompleteCholesky(a), Preconditioners.IncompleteCholesky(a, fill: 2)],
            (Preconditioner? each) =>
                Assert.True(Cg.Solve(a, a.Multiply(x), new() { Preconditioner = each }) is { Succeeded: true, Iterations: < 40 })
        );
    }

    [Fact]
    public void Grouping_rows_reads_each_entry_a_bounded_number_of_times()
    {
        var a = Meshes.Bordered(Order, dense: 5, place: Order).ToMatrix();
        var groups = new RowGroups(a.Rows);
        groups.Form([.. Enumerable.Range(0, a.Order)]);
        Assert.InRange(groups.EntriesWeighed, 1, 20L * a.EntryCount);
    }

    [Fact]
    public void A_factor_that_skips_along_a_dense_row_is_still_exact_where_nothing_is_dropped()
    {
        // One short row follows the dense one, and Cholesky's factor has no fill.
        (int, int, double)[] afterThem = [(501, 499, 1), (501, 500, 2), (501, 501, 9)];
        var a = Meshes.Bordered(500, dense: 1, place: 500).Concat(afterThem).ToMatrix();
        var factor = Preconditioners.IncompleteCholesky(a, fill: 0);
        Assert.Equal(1, Cg.Solve(a, [.. Enumerable.Repeat(1.0, a.Order)], new() { Preconditioner = factor }).Iterations);
    }
}
