using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using PeterO.Numbers;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>A product of powers of the absolute values of some formulas, which are told apart by their text.</summary>
internal sealed record Magnitude(ImmutableSortedDictionary<string, (Syntax Atom, ERational Power)> Factors)
{
    public static Magnitude One { get; } = new(ImmutableSortedDictionary.Create<string, (Syntax, ERational)>(StringComparer.Ordinal));

    public bool IsZero => Factors.ContainsKey("0");

    public static string Key(Syntax syntax) => Notation.Plain.Write(syntax).ToLowerInvariant();

    public static Magnitude Of(Syntax atom)
    {
        var key = Key(atom);
        return key == "1" ? One : new(One.Factors.Add(key, (atom, ERational.One)));
    }

    public static Magnitude operator *(Magnitude a, Magnitude b) =>
        new(
            b.Factors.Aggregate(a.Factors, (product, factor) =>
                (product.TryGetValue(factor.Key, out var own) ? own.Power + factor.Value.Power : factor.Value.Power)
                    is { IsZero: false } power
                    ? product.SetItem(factor.Key, (factor.Value.Atom, power.ToLowestTerms()))
                    : product.Remove(factor.Key)
            )
        );

    public static Magnitude operator /(Magnitude a, Magnitude b) => a * b.Raised(-ERational.One);

    public Magnitude Raised(ERational power) =>
        One * new Magnitude(Factors.SetItems(Factors.Select(f => KeyValuePair.Create(f.Key, (f.Value.Atom, f.Value.Power * power)))));

    public static string Text(ERational power) => power.IsInteger() ? $"{power.ToEInteger()}" : $"{power}";

    public override string ToString() => Factors.IsEmpty ? "1" : string.Join(" ", Factors.Select(f => $"|{f.Key}|^{Text(f.Value.Power)}"));
}
