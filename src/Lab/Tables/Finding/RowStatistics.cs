using System.Collections.Immutable;
using System.Globalization;

namespace CgFunctional.Lab.Tables;

/// <summary>Whether every number of a row is a statistic of its column, to the digits that it is written with.</summary>
internal sealed class RowStatistics(IEnumerable<Row> above, Row candidate, StatisticName name, ImmutableArray<int> places)
{
    /// <summary>Unless its row is called so, a number with few digits must still be this near, or any small whole number would pass for a mean.</summary>
    private const double WidestShare = 0.005;

    private readonly Dictionary<(int Place, char Mark), double[]> columns = [];

    public bool AreSumsOrMeans => Are(Enumerable.Sum, Enumerable.Average);

    /// <summary>Each is then larger than all above it, which makes chance still less likely.</summary>
    public bool AreSumsOfPositives => Are(values => values.Min() >= 0 ? values.Sum() : double.NaN);

    /// <summary>At least one is the total or the mean that the row is called.</summary>
    public bool BearOutName =>
        name is StatisticName.Total or StatisticName.Mean
        && Numbers.Any(place =>
            Value(candidate, place, '.') != 0 && IsAny([name == StatisticName.Total ? Enumerable.Sum : Enumerable.Average], place)
        );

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
        var rounding = HalfOfLastDigit(candidate.Span(place));
        var isCalledSo = name is StatisticName.Total or StatisticName.Mean;
        var allowance = (isCalledSo ? rounding : Math.Min(rounding, WidestShare * Math.Abs(written))) + 1e-12 * Math.Abs(written);
        return values.Length > 0 && Math.Abs(statistic(values) - written) <= allowance;
    }

    private static double HalfOfLastDigit(ReadOnlySpan<char> number)
    {
        var letter = number.IndexOfAny('e', 'E');
        var power = letter > 0 && int.TryParse(number[(letter + 1)..], CultureInfo.InvariantCulture, out var exponent) ? exponent : 0;
        var mark = number.LastIndexOfAny('.', ',');
        var fraction = mark < 0 ? [] : number[(mark + 1)..];
        var end = fraction.IndexOfAnyExceptInRange('0', '9');
        var places = (end < 0 ? fraction.Length : end) + (number.Contains('%') ? 2 : 0);
        return 0.5 * PortableMath.Pow(10, power - places);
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
