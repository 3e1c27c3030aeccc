namespace CgFunctional.Lab;

/// <summary>Looks up names without regard to case, and suggests one for a near miss.</summary>
internal static class Names
{
    public static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    public static T Find<T>(string kind, string name, IEnumerable<T> items, Func<T, string> nameOf)
        where T : class => items.FirstOrDefault(item => Same(nameOf(item), name.Trim())) ?? throw Unknown(kind, name, items.Select(nameOf));

    public static InputException Unknown(string kind, string name, IEnumerable<string> known)
    {
        List<string> names = [.. known];
        var hint = Suggestion(name, names);
        return new InputException(
            $"Unknown {kind} '{Shorten(name)}'.{(hint.Length > 0 ? hint : names.Count <= 10 ? $" Choose from: {string.Join(", ", names)}." : " 'cgf list' shows them all.")}"
        );
    }

    /// <summary>" Did you mean 'x'?", or nothing.</summary>
    public static string Suggestion(string name, IEnumerable<string> known)
    {
        if (name.Length is 0 or > 60)
            return "";
        var typed = name.ToUpperInvariant();
        var (nearest, distance) = known
            .Select(candidate => (Name: candidate, Upper: candidate.ToUpperInvariant()))
            .Select(c =>
                (
                    c.Name,
                    Distance: Math.Min(
                        Distance(typed, c.Upper),
                        typed.Length > 3 && c.Upper.Contains(typed, StringComparison.Ordinal) ? 1.5 : 99
                    )
                )
            )
            .DefaultIfEmpty((Name: "", Distance: 99))
            .MinBy(c => c.Distance);
        return distance <= Math.Max(name.Length > 1 ? 1 : 0, name.Length / 2.5) ? $" Did you mean '{nearest}'?" : "";
    }

    /// <summary>Users' text as it may appear in a one-line message.</summary>
    public static string Shorten(string text, int length = 40) =>
        string.Concat(text.Take(length).Select(c => char.IsControl(c) ? ' ' : c)) + (text.Length > length ? "..." : "");

    /// <summary>Edits between two words, with a swap of neighbours as one edit.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
                cost[i, j] = i == 0 || j == 0 ? i + j : Cheapest(i, j);
        }

        return cost[a.Length, b.Length];

        int Cheapest(int i, int j)
        {
            var byGap = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
            var byChange = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            var isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            return Math.Min(Math.Min(byGap, byChange), isSwap ? cost[i - 2, j - 2] + 1 : int.MaxValue);
        }
    }

    /// <summary>Arguments as a POSIX shell would take them.</summary>
    public static string Quoted(IEnumerable<string> arguments) =>
        string.Join(
            ' ',
            arguments.Select(word =>
                word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_./=+,:".Contains(c))
                    ? word
                    : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"
            )
        );
}
