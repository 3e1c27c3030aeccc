namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>Runs a file's loops and parameter cards within a budget, and hands every other card to the <see cref="Model"/>.</summary>
internal sealed class Loops(List<Card> cards, ParameterTable scope, Model model)
{
    public const int MostNesting = 8;
    public const long MostWork = 20_000_000;

    /// <summary>A card that makes a new name takes memory too, so it counts as this many more.</summary>
    private const int NameCost = 4;

    /// <summary>For each DO card, the place of the card that ends its loop.</summary>
    private readonly Dictionary<int, int> ends = Match(cards);
    private long executed;

    private long Work => executed + model.Handled + NameCost * ((long)model.NameCount + scope.Count);

    public static InputException TooLarge(Card card) =>
        card.Error($"the cards take more than the limit of {MostWork:N0} steps. Choose a smaller size.");

    public void Run(int count) => Run(0, count);

    /// <summary>OD ends the innermost loop, whatever it names, and ND ends them all.</summary>
    private static int LoopsEndedBy(string? code, int open) =>
        code switch
        {
            "ND" => open,
            "OD" => Math.Min(1, open),
            _ => 0,
        };

    private static Dictionary<int, int> Match(List<Card> cards)
    {
        var ends = new Dictionary<int, int>();
        var open = new Stack<int>();
        for (var i = 0; i < cards.Count; i++)
        {
            var code = cards[i].Indicator is null ? cards[i].Code : null;
            if (code == "DO")
                open.Push(i);
            if (open.Count > MostNesting)
                throw cards[i].Error($"loops are nested deeper than the limit of {MostNesting}.");
            for (var ended = LoopsEndedBy(code, open.Count); ended > 0; ended--)
                ends[open.Pop()] = i;
            if (open.Count > 0 && (code is null || i + 1 == cards.Count))
                throw cards[open.Peek()].Error($"this loop has no OD or ND card within its section.");
        }

        return ends;
    }

    private void Run(int from, int to)
    {
        for (var i = from; i < to; i++, executed++)
        {
            var card = cards[i];
            if (card.Indicator is not null)
                model.Enter(card);
            else if (card.Code == "DO")
                i = Repeat(i);
            else if (ParameterTable.Assigns(card))
                scope.Assign(card);
            else if (card.Code is not ("OD" or "ND"))
                model.Take(card);
            if (model.Handled > MostWork)
                throw TooLarge(card);
        }
    }

    private int Repeat(int at)
    {
        var card = cards[at];
        var end = ends[at];
        var hasStep = cards[at + 1].Code == "DI";
        var first = scope.Integer(card, card.First);
        var last = scope.Integer(card, card.Second);
        var step = hasStep ? scope.Integer(cards[at + 1], cards[at + 1].First) : 1;
        var turns = step != 0 ? (last - first + step) / step : throw cards[at + 1].Error($"a loop's increment cannot be 0.");
        var before = Work;
        for (var turn = 0L; turn < turns; turn++, executed++)
        {
            scope.Set(card.Name, first + turn * step);
            Run(at + (hasStep ? 2 : 1), end);

            // The first turns foretell the rest, to within the factor by which a loop over a triangle shrinks.
            if (Work > MostWork || turns > MostWork || (turn == 1 && (Work - before) / 2.0 * turns > 4.0 * MostWork))
                throw TooLarge(card);
        }

        return end;
    }
}
