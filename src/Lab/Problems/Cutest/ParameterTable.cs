using System.Globalization;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>The integer and real parameters of a file as it is read, and the cards that compute them.</summary>
internal sealed class ParameterTable(Func<Card, double?> given)
{
    private readonly Dictionary<string, long> integers = [];
    private readonly Dictionary<string, double> reals = [];
    private readonly Dictionary<Card, double> numbers = [];

    public int Count => reals.Count;

    public static bool Assigns(Card card) =>
        card.Code
            is ['I' or 'R' or 'A', 'E' or 'A' or 'S' or 'M' or 'D' or '=' or '+' or '-' or '*' or '/']
                or "IR"
                or ['R' or 'A', 'I' or 'F' or '('];

    public void Set(string name, long value) => integers[name] = value;

    public long Integer(Card card, string name) =>
        integers.TryGetValue(name, out var value)
        || (long.TryParse(name, CultureInfo.InvariantCulture, out value) && Math.Abs((double)value) <= int.MaxValue)
            ? value
            : throw card.Error($"the integer parameter '{name}' has no value.");

    public double Real(Card card, string name) =>
        reals.TryGetValue(name, out var value) ? value : throw card.Error($"the real parameter '{name}' has no value.");

    /// <summary>X(I,J) is X3,4 when I is 3 and J is 4.</summary>
    public string Expand(Card card, string name)
    {
        var open = name.IndexOf('(');
        if (open < 0)
            return name;
        var close = name.IndexOf(')', open);
        if (close < 0)
            throw card.Error($"the name '{name}' lacks its ')'.");
        var list = name.AsSpan((open + 1)..close);
        Span<char> text = stackalloc char[128];
        name.AsSpan(0, open).CopyTo(text);
        var length = open;
        foreach (var range in list.Split(','))
        {
            if (list[range].Trim() is not { Length: > 0 } index)
                continue;
            if (length > open)
                text[length++] = ',';
            var value = integers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(index, out var known)
                ? known
                : Integer(card, index.ToString());
            value.TryFormat(text[length..], out var written, default, CultureInfo.InvariantCulture);
            length += written;
        }

        return text[..length].ToString();
    }

    public void Assign(Card card)
    {
        var isInteger = card.Code[0] == 'I';
        string Named(string name) => card.Code[0] == 'A' ? Expand(card, name) : name;
        double Value(string name) => isInteger ? Integer(card, name) : Real(card, Named(name));
        var value = card.Code[1] switch
        {
            'E' => Number(card),
            'R' => Real(card, card.First),
            'I' => Integer(card, card.First),
            'A' => Number(card) + Value(card.First),
            'S' => Number(card) - Value(card.First),
            'M' => Number(card) * Value(card.First),
            'D' => Number(card) / Value(card.First),
            'F' => Apply(card, Number(card)),
            '(' => Apply(card, Value(card.Second)),
            '+' => Value(card.First) + Value(card.Second),
            '-' => Value(card.First) - Value(card.Second),
            '*' => Value(card.First) * Value(card.Second),
            '/' => Value(card.First) / Value(card.Second),
            _ => Value(card.First),
        };
        if (isInteger ? !(Math.Abs(value) <= int.MaxValue) : double.IsNaN(value))
            throw card.Error($"the parameter '{card.Name}' comes to {value}, which is out of range.");
        if (isInteger)
            integers[card.Name] = (long)value;
        else
            reals[Named(card.Name)] = value;
    }

    private static double Apply(Card card, double x) =>
        card.First.ToUpperInvariant() switch
        {
            "ABS" => Math.Abs(x),
            "SQRT" => Math.Sqrt(x),
            "EXP" => PortableMath.Exp(x),
            "LOG" => PortableMath.Log(x),
            "LOG10" => PortableMath.Log10(x),
            "SIN" => PortableMath.Sin(x),
            "COS" => PortableMath.Cos(x),
            "TAN" => PortableMath.Tan(x),
            "ARCSIN" => PortableMath.Asin(x),
            "ARCCOS" => PortableMath.Acos(x),
            "ARCTAN" => PortableMath.Atan(x),
            "HYPSIN" => PortableMath.Sinh(x),
            "HYPCOS" => PortableMath.Cosh(x),
            "HYPTAN" => PortableMath.Tanh(x),
            _ => throw card.Error($"'{card.First}' is not a function that a parameter card can use."),
        };

    private double Number(Card card)
    {
        if (!numbers.TryGetValue(card, out var value))
            numbers[card] = value = (card.Code is "IE" or "RE" ? given(card) : null) ?? card.Number(card.FirstNumber);
        return card.Code[0] == 'I' ? Math.Truncate(value) : value;
    }
}
