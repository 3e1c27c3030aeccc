namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>A card with its continuations: an assignment, a value, a derivative or a row of a transformation.</summary>
internal sealed record FortranStatement(Card Card, List<Card> Cards)
{
    public string Text => string.Concat(Cards.Select(card => card.Expression.Split('!')[0]));
}

/// <summary>The ELEMENTS or the GROUPS part of a file, sorted into its sections.</summary>
internal sealed class Definitions
{
    private const int MostContinuations = 100;
    private const int MostStatements = 2000;

    public Definitions(List<Card> cards)
    {
        var section = "";
        var statements = (List<FortranStatement>?)null;
        foreach (var card in cards)
        {
            if (card.Indicator is { } keyword)
            {
                (section, statements) = keyword is "TEMPORARIES" or "GLOBALS" or "INDIVIDUALS"
                    ? (keyword, keyword == "GLOBALS" ? Globals : null)
                    : throw card.Error($"'{Names.Shorten(keyword)}' is not a section of a function's definition.");
            }
            else if (section == "TEMPORARIES")
            {
                Declare(card);
            }
            else if (section == "INDIVIDUALS" && card.Code == "T")
            {
                Individuals[card.Name] = statements = [];
            }
            else if (statements is not null && card.Code is "A" or "I" or "E" or "F" or "G" or "H" or "R")
            {
                statements.Add(
                    statements.Count < MostStatements
                        ? new FortranStatement(card, [card])
                        : throw card.Error($"a type has more than the limit of {MostStatements:N0} statements.")
                );
            }
            else if (statements is [.., var last] && card.Code == $"{last.Card.Code}+")
            {
                last.Cards.Add(
                    last.Cards.Count <= MostContinuations
                        ? card
                        : throw card.Error($"a statement has more than the limit of {MostContinuations} continuations.")
                );
            }
            else
            {
                throw card.Error($"a card with the code '{card.Code}' does not belong here.");
            }
        }
    }

    /// <summary>The code, I, R or L, of each temporary.</summary>
    public Dictionary<string, string> Temporaries { get; } = [];

    public List<FortranStatement> Globals { get; } = [];

    public Dictionary<string, List<FortranStatement>> Individuals { get; } = [];

    private void Declare(Card card)
    {
        if (card.Code == "F")
            throw card.Unsupported($"'{card.Name}' is an external Fortran routine, and a file can only use the intrinsic functions.");
        if (card.Code != "M")
        {
            Temporaries[card.Name.Trim().ToUpperInvariant()] = card.Code is "I" or "R" or "L"
                ? card.Code
                : throw card.Error($"'{card.Code}' is not a kind of temporary.");
        }
    }
}
