using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Tables;

/// <summary>What parts the cells of a line. Those that are least likely to stand inside a cell come first.</summary>
internal enum Separator
{
    Tab,
    Semicolon,
    Pipe,
    Comma,

    /// <summary>Any tabs, or two spaces or more: columns aligned for the eye, whose cells may hold single spaces.</summary>
    Gaps,
    Spaces,

    /// <summary>A line is one cell.</summary>
    None,

    /// <summary>A list as MATLAB, NumPy or R prints it, in which the end of a line ends a row.</summary>
    List,

    /// <summary>The same, with rows that run on over lines.</summary>
    WrappedList,

    /// <summary>The cells are a workbook's.</summary>
    Sheet,
}

internal static class Separators
{
    /// <summary>The character, if exactly one stands between two cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char? Character(this Separator separator) =>
        separator switch
        {
            Separator.Tab => '\t',
            Separator.Semicolon => ';',
            Separator.Pipe => '|',
            Separator.Comma => ',',
            _ => null,
        };

    /// <summary>An empty cell leaves no trace, so a short row does not show which cell it lacks.</summary>
    public static bool HidesBlanks(this Separator separator) =>
        separator is Separator.Gaps or Separator.Spaces or Separator.List or Separator.WrappedList;

    /// <summary>As --separator takes it.</summary>
    public static string Name(this Separator separator) =>
        separator == Separator.WrappedList ? "wrapped-list" : separator.ToString().ToLowerInvariant();

    public static string InWords(this Separator separator) =>
        separator switch
        {
            Separator.Pipe => "cells parted by bars",
            Separator.Gaps => "columns parted by wide gaps",
            Separator.Spaces => "cells parted by spaces",
            Separator.None => "one cell on each line",
            Separator.List => "a list",
            Separator.WrappedList => "a list that runs over lines",
            Separator.Sheet => "a workbook's cells",
            _ => $"cells parted by {separator.Name()}s",
        };
}
