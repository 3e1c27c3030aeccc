using System.Collections.Immutable;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab;

/// <summary>Line searches and restarts by name.</summary>
internal static partial class MethodParts
{
    public static ImmutableArray<SearchKind> Searches { get; } =
    [
        new(LineSearch.Wolfe(), (c1, c2, _) => LineSearch.Wolfe(c1, c2), "sufficient decrease, and g.d >= c2 g0.d"),
        new(LineSearch.StrongWolfe(), (c1, c2, _) => LineSearch.StrongWolfe(c1, c2), "sufficient decrease, and |g.d| <= c2 |g0.d|"),
        new(
            LineSearch.ApproximateWolfe(),
            (c1, c2, _) => LineSearch.ApproximateWolfe(c1, c2),
            "Wolfe, or a form of it that survives rounding in f"
        ),
        new(LineSearch.Armijo(), (c1, _, _) => LineSearch.Armijo(c1), "backtracking to sufficient decrease", Constants: 1),
        new(
            LineSearch.Backtracking(),
            (c1, c2, _) => LineSearch.Backtracking(c1, c2),
            "the first of 1, c2, c2^2, ... with sufficient decrease"
        ),
        new(
            LineSearch.Goldstein(),
            (c1, _, _) => LineSearch.Goldstein(c1),
            "a decrease between c1 and 1 - c1 of what the slope promises",
            Constants: 1
        ),
        new(LineSearch.GeneralizedWolfe(), LineSearch.GeneralizedWolfe, "sufficient decrease, and c2 g0.d <= g.d <= -c3 g0.d"),
        new(
            LineSearch.GrippoLamparielloLucidi(),
            (c1, _, c3) => LineSearch.GrippoLamparielloLucidi(c1, double.IsInteger(c3) ? (int)c3 : 0),
            "nonmonotone: decrease from the largest of the last c3 values (Grippo, Lampariello and Lucidi)",
            Constants: 1
        ),
        new(LineSearch.ZhangHager(), LineSearch.ZhangHager, "nonmonotone: Wolfe from a mean of the values, fading by c3 (Zhang and Hager)"),
        new(LineSearch.Exact(), (_, _, _) => LineSearch.Exact(), "a minimizer along the line, to rounding", Constants: 0),
        new(
            LineSearch.Adaptive(),
            (c1, c2, _) => LineSearch.Adaptive(c1, c2),
            "approximate Wolfe, interpolating on quadratic lines; the default method's"
        ),
    ];

    /// <summary>The named search, or else <paramref name="usual"/>, with any constants that are given.</summary>
    public static LineSearch Search(string? name, double? c1, double? c2, LineSearch usual, double? c3 = null)
    {
        if (Names.Same(name ?? "", "nonmonotone"))
            name = "gll";

        // Equations always take projection steps, which read the constants of backtracking.
        if (Names.Same(name ?? "", "projection"))
            name = "backtracking";
        var kind = Names.Find("line search", name ?? usual.Name, Searches, search => search.Usual.Name);
        var basis = kind.Usual.Name == usual.Name ? usual : kind.Usual;
        if ((c2 is not null && kind.Constants < 2) || (c1 is not null && kind.Constants < 1))
            throw new InputException($"The {basis.Name} search has no constant {(c2 is null ? "c1" : "c2")}.");
        if (c3 is not null && double.IsNaN(basis.C3))
            throw new InputException($"The {basis.Name} search has no constant c3.");
        return kind.Create(c1 ?? basis.C1, c2 ?? basis.C2, c3 ?? basis.C3);
    }

    /// <summary>The tool's options that choose a search.</summary>
    public static IEnumerable<string> Arguments(LineSearch search)
    {
        var kind = Searches.Single(each => each.Usual.Name == search.Name);
        IEnumerable<(string Option, double Value, double Usual)> constants =
        [
            ("--c1", search.C1, kind.Usual.C1),
            ("--c2", search.C2, kind.Usual.C2),
        ];
        return
        [
            "--line-search",
            search.Name,
            .. constants
                .Take(kind.Constants)
                .Append((Option: "--c3", Value: search.C3, Usual: kind.Usual.C3))
                .Where(c => !c.Value.Equals(c.Usual))
                .SelectMany(c => new[] { c.Option, Numbers.Write(c.Value) }),
            .. search.Condition is { } condition ? ["--accept", condition.Text] : Array.Empty<string>(),
        ];
    }

    public static Restart Restart(string name) =>
        RestartWithNumber().Match(name.Trim()) switch
        {
            { Success: true } match when Names.Same(match.Groups[1].Value, "powell") => CgFunctional.Restart.Powell(
                Numbers.Parse(match.Groups[2].Value, "--restart")
            ),
            { Success: true } match => CgFunctional.Restart.Every(
                (int)Numbers.ParseWhole(match.Groups[2].Value, "--restart", 1, int.MaxValue)
            ),
            _ => name.Trim().ToUpperInvariant() switch
            {
                "NONE" => CgFunctional.Restart.None,
                "DESCENT" => CgFunctional.Restart.Descent,
                "EVERY-N" or "N" => CgFunctional.Restart.EveryN,
                "POWELL" => CgFunctional.Restart.Powell(),
                "ADAPTIVE" => CgFunctional.Restart.Adaptive,
                _ => throw Names.Unknown("restart", name, ["none", "descent", "every-n", "every-20", "powell", "powell-0.2", "adaptive"]),
            },
        };

    [GeneratedRegex(@"^(?:(every|powell)[-:=])?([\d.].*)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RestartWithNumber();

    /// <summary>A family of searches, which has the first <paramref name="Constants"/> of c1 and c2.</summary>
    internal sealed record SearchKind(
        LineSearch Usual,
        Func<double, double, double, LineSearch> Create,
        string Description,
        int Constants = 2
    );
}
