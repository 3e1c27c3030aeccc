namespace CgFunctional.Lab.Text;

/// <summary>The Greek letters that papers use, by the names that LaTeX and the formula language give them.</summary>
internal static class Greek
{
    private const string Letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΦΨΩ";

    private static readonly string[] Spellings = (
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
        + "Gamma Delta Theta Lambda Xi Pi Phi Psi Omega"
    ).Split(' ');

    public static char? LetterOf(string name)
    {
        var at = Array.IndexOf(Spellings, name);
        return at >= 0 ? Letters[at] : null;
    }

    public static string? NameOf(char letter)
    {
        var usual = letter switch
        {
            'µ' => 'μ',
            'ϵ' => 'ε',
            'ϑ' => 'θ',
            'ϕ' => 'φ',
            'ϱ' => 'ρ',
            _ => letter,
        };
        var at = Letters.IndexOf(usual);
        return at >= 0 ? Spellings[at] : null;
    }
}
