using System.Text.RegularExpressions;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Text;
using CgFunctional.Pure;

namespace CgFunctional.Lab.Claims;

/// <summary>Papers write σ for c2, and δ or ρ for c1. This tells where a letter means that, and where it is a method's own.</summary>
internal static partial class SearchLetters
{
    /// <summary>The letters that stand for the search's constants, each with its constant.</summary>
    /// <param name="search">The search's name.</param>
    /// <param name="given">The parameters that have values.</param>
    /// <param name="method">The formulas of the rule, its definitions and its own conditions.</param>
    /// <param name="about">The claim, the assumptions and the invariants.</param>
    public static List<(string Letter, string Constant)> In(
        string search,
        Parameters given,
        IReadOnlyList<string> method,
        IReadOnlyList<string> about
    )
    {
        List<string> all = [.. method, .. about];
        var builtIn = method
            .SelectMany(text => Word().Matches(text))
            .SelectMany(word => RuleCatalogue.Find(word.Value))
            .SelectMany(rule => rule.Parameters);
        bool IsOpen(string letter) =>
            all.Exists(text => Has(text, letter))
            && !given.Names.Any(name => Has(name, letter))
            && !builtIn.Any(p => Names.Same(p.Name, letter))
            && !method.Any(text => Defines(text, letter))
            && !about.Any(text => ExceedsOne(text, letter));

        // A rule may well use the curvature constant. A δ or ρ there is its own, unless it is set beside σ.
        bool IsOfSearch(string letter) =>
            IsOpen(letter)
            && (
                (letter == "sigma" && search.Contains("wolfe", StringComparison.Ordinal))
                || !method.Any(text => Has(text, letter))
                || about.Any(text => Has(text, letter) && Has(text, "sigma"))
            );
        return
        [
            .. from custom in Customs(search)
            where !all.Exists(text => Regex.IsMatch(text, $@"(?<![a-z])c_?\{{?{custom.Constant[1]}(?!\d)"))
            from letter in custom.Letters.Where(IsOfSearch).Take(1)
            select (letter, custom.Constant),
        ];
    }

    /// <summary>The letters that papers use for each constant of a search, the most usual first.</summary>
    private static (string Constant, string[] Letters)[] Customs(string search) =>
        search switch
        {
            _ when search.Contains("wolfe", StringComparison.Ordinal) => [("c2", ["sigma"]), ("c1", ["delta", "rho"])],
            "backtracking" => [("c2", ["rho"]), ("c1", ["delta", "sigma"])],
            "armijo" or "goldstein" => [("c1", ["delta", "rho", "sigma"])],
            _ => [],
        };

    private static bool Defines(string text, string letter)
    {
        if (text.Split('=') is not [var left, _])
            return false;
        var name = left.Trim().TrimStart('\\');
        return name == letter || name == $"{Greek.LetterOf(letter)}";
    }

    /// <summary>With no index or digit, which would make it another name.</summary>
    private static string Spelt(string letter) => $@"(?:(?<![A-Za-z]){letter}|{Greek.LetterOf(letter)})(?![A-Za-z0-9_₀-₉ₖ])";

    private static bool Has(string text, string letter) => Regex.IsMatch(text, Spelt(letter));

    /// <summary>No constant of a search does.</summary>
    private static bool ExceedsOne(string text, string letter) =>
        Regex.IsMatch(
            text,
            $@"^\s*\\?{Spelt(letter)}\s*(>=?|≥|\\geq?)\s*[1-9][\d.]*\s*$|^\s*[1-9][\d.]*\s*(<=?|≤|\\leq?)\s*\\?{Spelt(letter)}"
        );

    [GeneratedRegex(@"[A-Za-z][\w+-]*")]
    private static partial Regex Word();
}
