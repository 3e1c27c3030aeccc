using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>One line of a SIF file, cut into the format's fixed fields. As in Fortran, what overhangs a field is not part of it.</summary>
internal sealed class Card
{
    private readonly string file;

    public Card(string file, long line, string text)
    {
        this.file = file;
        Line = line;
        string Field(int from, int to) => from <= text.Length ? text[(from - 1)..Math.Min(to, text.Length)].TrimEnd() : "";
        Expression = Field(25, 65);
        Indicator = text[0] == ' ' ? null : text.Split("  ")[0].TrimEnd().ToUpperInvariant();
        foreach (var column in (ReadOnlySpan<int>)[15, 40])
            text = Field(column, column + 9).TrimStart() is ['$', ..] ? text[..(column - 1)] : text;
        Code = Field(2, 3).Trim().ToUpperInvariant();
        Name = Field(5, 14);
        First = Field(15, 24);
        Second = Field(40, 49);
        FirstNumber = Field(25, 36).Split('$')[0];
        SecondNumber = Field(50, 61).Split('$')[0];
    }

    /// <summary>A data card in free form.</summary>
    public Card(string file, long line, List<string> fields, string expression)
    {
        string Field(int index) => fields.ElementAtOrDefault(index) ?? "";
        this.file = file;
        Line = line;
        Expression = expression;
        Code = Field(0).ToUpperInvariant();
        Name = Field(1);
        First = Field(2);
        FirstNumber = Field(3);
        Second = Field(4);
        SecondNumber = Field(5);
    }

    public long Line { get; }

    /// <summary>The keyword of a card that begins in column 1; otherwise null.</summary>
    public string? Indicator { get; }

    /// <summary>Field 1.</summary>
    public string Code { get; }

    /// <summary>Field 2.</summary>
    public string Name { get; }

    /// <summary>Field 3.</summary>
    public string First { get; }

    /// <summary>Field 4.</summary>
    public string FirstNumber { get; }

    /// <summary>Field 5.</summary>
    public string Second { get; }

    /// <summary>Field 6.</summary>
    public string SecondNumber { get; }

    /// <summary>Field 7, which overlaps fields 4 to 6.</summary>
    public string Expression { get; }

    /// <summary>Its names may have indices.</summary>
    public bool IsArray => Code is ['X' or 'Z', ..];

    /// <summary>The code without the X or Z of an array card.</summary>
    public string Kind => IsArray ? Code[1..] : Code;

    public InputException Error(FormattableString complaint) => new($"{file}, line {Line}: {FormattableString.Invariant(complaint)}");

    /// <summary>The file is sound, but its problem is of a kind that is not solved here.</summary>
    public InputException Unsupported(FormattableString complaint) => new($"{Error(complaint).Message}") { IsUnsupported = true };

    /// <summary>Blanks within a number mean nothing, and its exponent needs no letter.</summary>
    public double Number(string text, double ifBlank = 0)
    {
        if (Numbers.TryParse(text, out var value))
            return value;
        var packed = text.Replace(" ", "", StringComparison.Ordinal);
        if (packed.Length == 0)
            return ifBlank;
        if (Numbers.TryParse(packed, out value))
            return value;

        // Fortran lets an exponent's sign stand without its letter, as in 1.5-3.
        var sign = packed.LastIndexOfAny(['+', '-']);
        return sign > 0 && Numbers.TryParse(packed.Insert(sign, "e"), out value)
            ? value
            : throw Error($"'{text.Trim()}' is not a number. Numbers belong in columns 25 to 36 and 50 to 61.");
    }
}
