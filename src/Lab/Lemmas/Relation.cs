namespace CgFunctional.Lab;

/// <summary>
/// An inequality between <see cref="Rounded"/> numbers, or several joined by <c>&amp;&amp;</c> and <c>||</c>. It holds, or it fails, or
/// rounding hides the answer. Immutable.
/// </summary>
public sealed class Relation
{
    /// <summary>Sides that agree within their errors are a true tie, if those errors leave them this many digits.</summary>
    private const double TieResolution = 1e-6;

    private readonly Func<string> describe;

    internal Relation(Truth truth, Func<string> describe)
    {
        Truth = truth;
        this.describe = describe;
    }

    internal Truth Truth { get; }

    /// <summary>A test that rounding has no part in, such as one of the step's number.</summary>
    public static implicit operator Relation(bool holds) => new(holds ? Truth.Holds : Truth.Fails, () => holds ? "true" : "false");

    /// <summary>Both.</summary>
    public static Relation operator &(Relation a, Relation b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        return a.Truth <= b.Truth ? a : b;
    }

    /// <summary>Either.</summary>
    public static Relation operator |(Relation a, Relation b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        return new Relation(a.Truth >= b.Truth ? a.Truth : b.Truth, () => $"{a} or {b}");
    }

    /// <summary>Whether it holds.</summary>
    public static bool operator true(Relation a) => a is { Truth: Truth.Holds };

    /// <summary>Whether it fails by more than rounding can explain.</summary>
    public static bool operator false(Relation a) => a is { Truth: Truth.Fails };

    /// <summary>The inequality that decides it, in numbers.</summary>
    public override string ToString() => describe();

    /// <summary>A tie breaks a strict inequality only if it is exact.</summary>
    internal static Truth IsBelow(Rounded less, Rounded more)
    {
        var gap = more - less;
        return IsPositive(gap) ?? (gap.Error == 0 ? Truth.Fails : Truth.Hidden);
    }

    internal static Truth IsAtMost(Rounded less, Rounded more)
    {
        var gap = more - less;
        return IsPositive(gap) ?? (gap.Error <= TieResolution * Math.Abs(more.Value) ? Truth.Holds : Truth.Hidden);
    }

    /// <summary>Null for a gap within its error of zero. A side with no finite value breaks any inequality.</summary>
    private static Truth? IsPositive(Rounded gap)
    {
        if (!double.IsFinite(gap.Value) || gap.Value < -gap.Error)
            return Truth.Fails;
        return gap.Value > gap.Error ? Truth.Holds : null;
    }
}

/// <summary>In this order, "and" is the lesser of two and "or" the greater.</summary>
internal enum Truth
{
    Fails,
    Hidden,
    Holds,
}
