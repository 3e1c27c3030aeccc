namespace CgFunctional.Lab.Formulas;

/// <summary>The text of a formula, and what to call it in an error.</summary>
internal sealed record Source(string Role, string Text)
{
    /// <summary>Stretches of the text that are one name each, however they are spelt, by where they start.</summary>
    public IReadOnlyDictionary<int, (int Length, string Name)>? VerbatimNames { get; init; }

    /// <summary>An error that names its column and quotes the text around it, on one line.</summary>
    public InputException Error(int column, FormattableString complaint)
    {
        var from = Math.Clamp(column - 31, 0, Text.Length);
        var at = Math.Clamp(column - 1, from, Text.Length);
        var excerpt = $"{(from > 0 ? "..." : "")}{Names.Shorten(Text[from..at])} <HERE> {Names.Shorten(Text[at..], 30)}".Trim();
        var cause = FormattableString.Invariant(complaint);
        return new InputException(
            $"In the {Role}, column {column}: {cause}{(cause.EndsWith('?') || cause.EndsWith('.') ? "" : ".")}\n  {excerpt}"
        );
    }
}
