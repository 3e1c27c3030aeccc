namespace CgFunctional.Lab.Tables;

/// <summary>What a caller needs from a table. It tells the reader which readings of a file could serve, and which cells matter.</summary>
internal abstract class TableNeed
{
    public abstract TableContent Content { get; }

    /// <summary>Whether the caller knows this heading. The line with most such is the header.</summary>
    public abstract bool Knows(string heading);

    /// <summary>Why a table of this shape or with these headings cannot serve, or null. A bad cell is no such reason.</summary>
    public abstract InputException? Objection(Table table);

    /// <summary>A separator to try if no reading can serve.</summary>
    public virtual Separator? LastResort => null;

    public virtual InputException NoTable(string file) => new($"{file} has no table of numbers.");

    /// <summary>Two readings that agree on these columns are one.</summary>
    public virtual IEnumerable<Column> ColumnsUsed(Table table) => table.Columns;

    /// <summary>Whether the column with this heading holds whole numbers by definition.</summary>
    public virtual bool IsCount(string heading) => false;

    /// <summary>Whether it holds text by definition, however much like numbers that looks.</summary>
    public virtual bool IsText(string heading) => false;
}

internal abstract class TableNeed<T> : TableNeed
{
    /// <summary>Takes what is needed from a table that met no objection.</summary>
    /// <exception cref="InputException">A cell that is needed cannot be read.</exception>
    public abstract T Take(Table table);
}

internal enum TableContent
{
    /// <summary>Data as people keep them, with units above and statistics below.</summary>
    Measurements,

    /// <summary>A vector or a matrix, in which one row may well be the sum of the others.</summary>
    Array,

    /// <summary>A known header, with nothing but records below it.</summary>
    Records,
}
