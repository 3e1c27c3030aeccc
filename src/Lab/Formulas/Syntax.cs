using System.Collections.Immutable;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>A piece of a parsed formula, with the column (from 1) that an error about it points at.</summary>
internal abstract record Syntax(int Column, ImmutableArray<Syntax> Children)
{
    public int Depth { get; } = 1 + Children.Aggregate(0, (deepest, child) => Math.Max(deepest, child.Depth));

    public IEnumerable<Syntax> SelfAndDescendants()
    {
        // A chain of comparisons shares its middle terms, so without this a nest of chains would take exponential time.
        var seen = new HashSet<Syntax>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<Syntax>([this]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            for (var i = node.Children.Length - 1; i >= 0; i--)
            {
                if (seen.Add(node.Children[i]))
                    pending.Push(node.Children[i]);
            }
        }
    }
}

internal sealed record NumberSyntax(int Column, double Value) : Syntax(Column, [])
{
    /// <summary>The digits as typed, which a proof takes exactly, however many there are.</summary>
    public string Digits { get; init; } = Files.Numbers.Write(Value);
}

internal sealed record NameSyntax(int Column, string Name) : Syntax(Column, []);

internal sealed record IndexSyntax(int Column, string Name, Syntax Index) : Syntax(Column, [Index]);

internal sealed record CallSyntax(int Column, string Name, ImmutableArray<Syntax> Arguments) : Syntax(Column, Arguments);

internal sealed record NegationSyntax(int Column, Syntax Operand) : Syntax(Column, [Operand]);

/// <summary>Arithmetic, a comparison, or a connective. A chain of comparisons is parsed as their conjunction.</summary>
internal sealed record BinarySyntax(int Column, Op Op, Syntax Left, Syntax Right) : Syntax(Column, [Left, Right])
{
    /// <summary>It was typed as Right &gt; Left or Right ≥ Left.</summary>
    public bool IsReversed { get; init; }
}

internal sealed record SumSyntax(int Column, string Index, Syntax From, Syntax To, Syntax Body) : Syntax(Column, [From, To, Body]);
