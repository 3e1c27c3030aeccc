using System.Text;
using System.Text.RegularExpressions;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>A parameter that a file offers for changing, with the values that it lists.</summary>
internal sealed record ListedParameter(string Name, bool IsInteger, double Usual, double[] Values);

/// <summary>A SIF file's cards: those of its data, and those that define its element and group functions.</summary>
internal sealed partial class Deck
{
    private const int MaxBytes = 64 << 20;
    private const int Widest = 200;

    private readonly List<(Card Card, bool IsActive)> marked = [];

    /// <summary>While the file is read: the part that cards go to, or null between parts.</summary>
    private List<Card>? part;
    private bool isFreeFormat;

    public Deck(TextFile file)
    {
        File = file.Name;
        while (file.TryReadLine(out var line))
        {
            var text = ExpandTabs(line);
            NoteRemarks(text, file.LineNumber);
            if (text is "" or ['*', ..])
                continue;
            if (isFreeFormat && line.TrimEnd().Length > Widest && !text.Contains('$'))
                throw file.Error($"a line in free format has more than the limit of {Widest} characters.");
            foreach (var card in CardsOf(text, file.LineNumber))
                Take(card);
        }

        if (Name is null)
            throw file.Error($"the file ends without a NAME card, so it is not SIF.");
        if (part is not null)
            throw file.Error($"the file ends without its ENDATA card.");
    }

    public string File { get; }

    public string? Name { get; private set; }

    /// <summary>CUTEst's code for the kind of problem, or an empty string.</summary>
    public string Classification { get; private set; } = "";

    public List<Card> Data { get; } = [];

    public List<Card> Elements { get; } = [];

    public List<Card> Groups { get; } = [];

    /// <summary>Each has the value of its last card that is marked, or else of its first.</summary>
    public IEnumerable<ListedParameter> Parameters =>
        from cards in marked.GroupBy(entry => entry.Card.Name)
        let usual = cards.LastOrDefault(entry => entry.IsActive).Card
            ?? Data.Find(card => card.Name == cards.Key && card.Code is "IE" or "RE")
        where usual is not null
        let values = cards
            .Select(entry => Numbers.TryParse(entry.Card.FirstNumber, out var value) ? value : double.NaN)
            .Where(double.IsFinite)
        select new ListedParameter(cards.Key, usual.Code == "IE", usual.Number(usual.FirstNumber), [.. values]);

    public static Deck Load(string path)
    {
        using var file = TextFile.Open(path, MaxBytes);
        return new Deck(file);
    }

    /// <summary>Whether a card is one that a given parameter replaces: a marked one, or the first for a name with none.</summary>
    public bool IsSetting(Card card) =>
        marked.Exists(entry => entry.Card.Name == card.Name)
        && (
            marked.Exists(entry => entry.IsActive && entry.Card.Name == card.Name)
                ? marked.Exists(entry => entry.Card.Line == card.Line)
                : Data.Find(other => other.Name == card.Name && other.Code is "IE" or "RE") == card
        );

    private static string ExpandTabs(ReadOnlySpan<char> line)
    {
        var text = new StringBuilder();
        foreach (var c in line[..Math.Min(line.Length, Widest)])
            text.Append(char.IsWhiteSpace(c) ? ' ' : c, c == '\t' ? 8 - text.Length % 8 : 1);
        return text.ToString().TrimEnd();
    }

    [GeneratedRegex(@"^\*+\s*classification\s+(\S+)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ClassificationLine();

    [GeneratedRegex(@"^[* ]+[IR]E ")]
    private static partial Regex Offered();

    /// <summary>The classification and the parameters on offer are in comments.</summary>
    private void NoteRemarks(string text, long line)
    {
        if (Classification.Length == 0 && text is ['*', ..] && ClassificationLine().Match(text) is { Success: true } found)
            Classification = found.Groups[1].Value;
        if (part == Data && text.Contains("$-PARAMETER", StringComparison.OrdinalIgnoreCase) && Offered().IsMatch(text))
            marked.Add((new Card(File, line, $" {text.TrimStart('*', ' ')}"), IsActive: text[0] == ' '));
    }

    private IEnumerable<Card> CardsOf(string text, long line) =>
        isFreeFormat ? FreeFormat.Read(File, line, text, part != Data) : [new(File, line, text)];

    private void Take(Card card)
    {
        switch (card.Indicator)
        {
            case "FREE FORMAT" or "FIXED FORMAT":
                isFreeFormat = card.Indicator == "FREE FORMAT";
                break;
            case "ENDATA":
                part = null;
                isFreeFormat = false;
                break;
            case var _ when part is null:
                part = Begin(card);
                break;
            default:
                part.Add(card);
                break;
        }
    }

    /// <summary>The part that a card between parts begins. Anything else there is Fortran, which is refused where it is called.</summary>
    private List<Card>? Begin(Card card)
    {
        switch (card.Indicator?.Split(' ')[0])
        {
            case "NAME" when Name is null:
                Name = card.First.Trim();
                return Data;
            case "ELEMENTS" when Name is not null:
                return Elements;
            case "GROUPS" when Name is not null:
                return Groups;
            default:
                return Name is null ? throw card.Error($"a SIF file begins with a NAME card.") : null;
        }
    }
}
