using System.Collections.Immutable;

namespace CgFunctional.Lab.Tables;

/// <summary>What the user has said about a file. Whatever is left unsaid is decided from the file.</summary>
internal sealed record TableOptions
{
    public static TableOptions None { get; } = new();

    public Separator? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The line of the headings, or 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>What begins a comment; empty if nothing does.</summary>
    public string? CommentMark { get; init; }

    public ImmutableArray<LineRange> Skipped { get; init; } = [];

    /// <summary>Lines that are data, whatever they look like.</summary>
    public ImmutableArray<LineRange> Kept { get; init; } = [];

    /// <summary>Further markers of a missing value. Once there is any, no number is suspected of being one.</summary>
    public ImmutableArray<string> MissingMarkers { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    /// <summary>The sheets that may be read, by name or by number from 1.</summary>
    public ImmutableArray<string> Sheets { get; init; } = [];

    /// <summary>Whether the first columns of a vector or a matrix number its rows.</summary>
    public bool? HasIndex { get; init; }

    /// <summary>These are one command's options for several files, so they must not spoil a file that needs none of them.</summary>
    public bool IsShared { get; init; }

    /// <summary>These are what is left of shared options, of which some were put aside.</summary>
    public bool IsReduced { get; private init; }

    private bool ChangesLayout =>
        Separator is not null
        || HeaderLine is not null
        || CommentMark is not null
        || HasIndex is not null
        || !Skipped.IsEmpty
        || !Kept.IsEmpty;

    /// <summary>The options that only settle a doubt.</summary>
    public TableOptions ForDoubtsOnly() =>
        new()
        {
            DecimalMark = DecimalMark,
            Sheets = Sheets,
            IsShared = true,
            IsReduced = ChangesLayout,
        };
}

/// <summary>Lines of a file, counted from 1, with both ends included.</summary>
internal readonly record struct LineRange(int From, int To)
{
    public bool Contains(int line) => line >= From && line <= To;

    public override string ToString() => From == To ? $"{From}" : $"{From}-{To}";
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,

    /// <summary>20240131 is a number.</summary>
    None,
}
