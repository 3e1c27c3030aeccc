using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>Whether every number of a row is a statistic of its column, to the digits that it is written with.</summary>
internal sealed class RowStatistics(IEnumerable<Row> above, Row candidate, ImmutableArray<int> places)
{
    /// <summary>A number with few digits must still be this near, or any small whole number would pass for a mean.</summary>
    private const double WidestShare = 0.005;

    private readonly Dictionary<(int Place, char Mark), double[]> columns = [];

    public bool AreSumsOrMeans => Are(Enumerable.Sum, Enumerable.Average);

    /// <summary>Each is then larger than all above it, which makes chance still less likely.</summary>
    public bool AreSumsOfPositives => Are(values => values.Min() >= 0 ? values.Sum() : double.NaN);

    public bool IncludeSumOrMean =>
        Numbers.Any(place => Value(candidate, place, '.') != 0 && IsAny([Enumerable.Sum, Enumerable.Average], place));

    public bool AreAnyStatistics => AreSumsOrMeans || Are(Deviation) || Are(Enumerable.Min) || Are(Enumerable.Max);

    private IEnumerable<int> Numbers => places.Where(place => candidate[place].Kind == CellKind.Number);

    private static double Deviation(double[] values)
    {
        var mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1));
    }

    private bool Are(params Func<double[], double>[] statistics) =>
        Numbers.Any(place => Value(candidate, place, '.') != 0) && Numbers.All(place => IsAny(statistics, place));

    /// <summary>The decimal mark is not settled yet, so either may serve.</summary>
    private bool IsAny(Func<double[], double>[] statistics, int place)
    {
        bool IsUnder(char mark) => statistics.Any(statistic => Is(statistic, place, mark));
        return IsUnder('.') || (IsInDoubt(place) && IsUnder(','));
    }

    private bool IsInDoubt(int place) => above.Append(candidate).Any(row => row[place].IsInDoubt);

    private bool Is(Func<double[], double> statistic, int place, char mark)
    {
        var values = Column(place, mark);
        var written = Value(candidate, place, mark);
        var allowance = Math.Min(HalfOfLastDigit(candidate.Span(place)), WidestShare * Math.Abs(written)) + 1e-12 * Math.Abs(written);
        return values.Length > 0 && Math.Abs(statistic(values) - written) <= allowance;
    }

    private static double HalfOfLastDigit(ReadOnlySpan<char> number)
    {
        var fraction = number.LastIndexOfAny('.', ',') + 1;
        var digits = fraction == 0 ? 0 : number[fraction..].IndexOfAnyExceptInRange('0', '9');
        return 0.5 * PortableMath.Pow(10, digits < 0 ? fraction - number.Length : -digits);
    }

    private static double Value(in Row row, int place, char mark) =>
        Numeral.ValueOf(row.Span(place), row[place].Mark == MarkShown.Exact ? '.' : mark, out _);

    private double[] Column(int place, char mark)
    {
        if (!columns.TryGetValue((place, mark), out var values))
        {
            values = [.. above.Where(row => row[place].Kind == CellKind.Number).Select(row => Value(row, place, mark))];
            columns[(place, mark)] = values;
        }

        return values;
    }
}
