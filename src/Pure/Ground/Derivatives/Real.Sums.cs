using CgFunctional.Pure;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

public readonly partial struct Real
{
    /// <summary>
    /// The sum of a term over rows of data. The term is recorded once for each way through its branches, and then runs in SIMD lanes and
    /// on threads, with the same bits on any. It must depend only on its row and on what it captures, and change nothing.
    /// </summary>
    public static Real Sum(double[] column, Func<Real, Real> term) => RowSum.Of(new Term1(term), new DataTable(column));

    /// <inheritdoc cref="Sum(double[], Func{Real, Real})"/>
    public static Real Sum(double[] first, double[] second, Func<Real, Real, Real> term) =>
        RowSum.Of(new Term2(term), new DataTable(first, second));

    /// <inheritdoc cref="Sum(double[], Func{Real, Real})"/>
    public static Real Sum(double[] first, double[] second, double[] third, Func<Real, Real, Real, Real> term) =>
        RowSum.Of(new Term3(term), new DataTable(first, second, third));

    /// <inheritdoc cref="Sum(double[], Func{Real, Real})"/>
    public static Real Sum(double[] first, double[] second, double[] third, double[] fourth, Func<Real, Real, Real, Real, Real> term) =>
        RowSum.Of(new Term4(term), new DataTable(first, second, third, fourth));

    /// <summary>The same sum, over the rows of a table and a column beside it, as for a regression.</summary>
    public static Real Sum(double[][] rows, double[] column, Func<DataRow, Real, Real> term) =>
        RowSum.Of(new RowTerm(term), new DataTable(rows, column));

    /// <summary>The same sum, over the rows of a table and a column beside it, as for a regression.</summary>
    public static Real Sum(double[,] rows, double[] column, Func<DataRow, Real, Real> term) =>
        RowSum.Of(new RowTerm(term), new DataTable(rows, column));

    /// <summary>The product of a row of data with as many coefficients.</summary>
    public static Real Dot(DataRow row, ReadOnlySpan<Real> coefficients)
    {
        if (coefficients.Length != row.Length)
            Require.That(false, $"A row has {row.Length} entries, but there are {coefficients.Length} coefficients.", nameof(coefficients));
        var varies = false;
        foreach (var coefficient in coefficients)
            varies |= coefficient.Id < 0;
        if (row.Trace is { } trace && !varies)
        {
            // A guard must see the very bits that the lanes will.
            var values = row.Length <= 256 ? stackalloc double[row.Length] : new double[row.Length];
            for (var j = 0; j < values.Length; j++)
                values[j] = coefficients[j].Peek;
            return trace.Dot(coefficients, TraceRunner.Dot(row.Entries, values));
        }

        Real sum = 0;
        for (var j = 0; j < row.Length; j++)
            sum += row[j] * coefficients[j];
        return sum;
    }

    private readonly struct Term1(Func<Real, Real> term) : ITerm
    {
        public Real At(DataRow row) => term(row.Column(0));
    }

    private readonly struct Term2(Func<Real, Real, Real> term) : ITerm
    {
        public Real At(DataRow row) => term(row.Column(0), row.Column(1));
    }

    private readonly struct Term3(Func<Real, Real, Real, Real> term) : ITerm
    {
        public Real At(DataRow row) => term(row.Column(0), row.Column(1), row.Column(2));
    }

    private readonly struct Term4(Func<Real, Real, Real, Real, Real> term) : ITerm
    {
        public Real At(DataRow row) => term(row.Column(0), row.Column(1), row.Column(2), row.Column(3));
    }

    private readonly struct RowTerm(Func<DataRow, Real, Real> term) : ITerm
    {
        public Real At(DataRow row) => term(row, row.Column(0));
    }
}
