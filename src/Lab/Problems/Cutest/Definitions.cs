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

    /// <summary>While the cards are read: their section, and where statements go, if any may come.</summary>
    private string section = "";
    private List<FortranStatement>? statements;

    public Definitions(List<Card> cards)
    {
        foreach (var card in cards)
        {
            if (card.Indicator is { } keyword)
                Enter(card, keyword);
            else if (section == "TEMPORARIES")
                Declare(card);
            else if (section == "INDIVIDUALS" && card.Code == "T")
                Individuals[card.Name] = statements = [];
            else
                AddStatement(card);
        }
    }

    /// <summary>The code, I, R or L, of each temporary.</summary>
    public Dictionary<string, string> Temporaries { get; } = [];

    public List<FortranStatement> Globals { get; } = [];

    public Dictionary<string, List<FortranStatement>> Individuals { get; } = [];

    private static void Continue(FortranStatement statement, Card card)
    {
        if (statement.Cards.Count > MostContinuations)
            throw card.Error($"a statement has more than the limit of {MostContinuations} continuations.");
        statement.Cards.Add(card);
    }

    private void Enter(Card card, string keyword)
    {
        if (keyword is not ("TEMPORARIES" or "GLOBALS" or "INDIVIDUALS"))
            throw card.Error($"'{Names.Shorten(keyword)}' is not a section of a function's definition.");
        section = keyword;
        statements = keyword == "GLOBALS" ? Globals : null;
    }

    private void AddStatement(Card card)
    {
        if (statements is [.., var last] && card.Code == $"{last.Card.Code}+")
        {
            Continue(last, card);
            return;
        }

        if (statements is null || card.Code is not ("A" or "I" or "E" or "F" or "G" or "H" or "R"))
            throw card.Error($"a card with the code '{card.Code}' does not belong here.");
        if (statements.Count >= MostStatements)
            throw card.Error($"a type has more than the limit of {MostStatements:N0} statements.");
        statements.Add(new FortranStatement(card, [card]));
    }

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
