using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;
using CgFunctional.Lab.Proofs.Checking;
using CgFunctional.Lab.Proofs.Logic;
using CgFunctional.Pure.Ground;
using static CgFunctional.Lab.Formulas.Trees;

namespace CgFunctional.Lab.Proofs.Writing;

/// <summary>Writes estimates as a paper would.</summary>
/// <param name="orders">The signs that spare an absolute value.</param>
/// <param name="cite">What to call a fact.</param>
/// <param name="generic">The name of a constant that may change from line to line; null to write each one out.</param>
internal sealed class EstimateText(Orders orders, Func<Premise, object> cite, Syntax? generic)
{
    public static FormattableString Claim(Goal goal) =>
        goal.Role switch
        {
            Role.Descent => $"sufficient descent",
            Role.Backward => $"a bound on the negative part of the coefficient of {Name("d")}",
            Role.Forward => $"a bound of order {Parser.Parse("norm(s)")} on the coefficient of {Name("d")}",
            Role.Remainder => $"a bound on the direction's other terms",
            _ => $"a bound on {goal.Term} of order {goal.Targets.Aggregate((a, b) => a.Join(Op.Add, b))}",
        };

    public IEnumerable<Sentence> Write(Goal goal, List<TermBound> bounds)
    {
        var term = orders.Size(goal.Term);
        var whole = Times(generic ?? Constant(bounds), Sum(goal.Targets.Select(t => Write(orders.Size(t)))));
        var left = goal.Role switch
        {
            Role.Remainder => Parser.Parse("norm(u)"),
            Role.Backward => Parser.Parse("max(-theta, 0)*norm(d)"),
            Role.Forward => Parser.Parse("max(theta, 0)*norm(d)"),
            _ => Write(term),
        };
        if (bounds is [var only] && $"{only.Term}" == $"{term}")
        {
            return
            [
                new(
                    0,
                    $"We have {(left == One && generic is not null ? generic.Join(Op.LessOrEqual, Write(only.Target)) : left.Join(Op.LessOrEqual, whole))}{By(only)}."
                ),
            ];
        }

        if (bounds.Count == 0 || term.IsZero)
            return [new(0, $"Plainly {left.Join(Op.Equal, Zero)}.")];
        return
        [
            new(0, $"Next, {left.Join(Op.LessOrEqual, whole)}, since the left side is at most the sum of these terms:"),
            .. bounds.Select(b => new Sentence(
                1,
                $"{Write(b.Term).Join(Op.LessOrEqual, Times(generic ?? Write(b.Constant), Write(b.Target)))}{By(b)}."
            )),
        ];
    }

    /// <summary>The constant of a goal that has one target.</summary>
    public Syntax Constant(List<TermBound> bounds) => Sum(bounds.Where(b => !b.Constant.IsZero).Select(b => Write(b.Constant)));

    public Syntax Write(Magnitude size)
    {
        if (size.IsZero)
            return Zero;
        var below = Product(size, sign: -1);
        return below == One ? Product(size, sign: 1) : Product(size, sign: 1).Join(Op.Divide, below);
    }

    /// <summary>The factors whose powers have this sign: numbers first, and calls last.</summary>
    private Syntax Product(Magnitude size, int sign) =>
        size
            .Factors.Values.Where(f => f.Power.Sign == sign)
            .OrderBy(f => f.Atom is not NumberSyntax)
            .ThenBy(f => f.Atom is CallSyntax)
            .Select(f => Power(f.Atom, Magnitude.Text(f.Power.Abs())))
            .Aggregate(One, Times);

    private Syntax Power(Syntax atom, string power)
    {
        var root = SizeOf(atom, isSquared: power == "2");
        return power switch
        {
            "1" => root,
            "1/2" => Call("sqrt", root),
            _ => root.Join(Op.Power, Parser.Parse(power)),
        };
    }

    /// <summary>Bars are written only where the sign matters and is not known.</summary>
    private Syntax SizeOf(Syntax atom, bool isSquared)
    {
        if (atom.IsCall("pos"))
            return Call("max", atom.Children[0], Zero);
        return isSquared || !orders.SignsOf(atom).HasFlag(Signs.Negative) ? atom : Call("abs", atom);
    }

    private static Syntax Times(Syntax a, Syntax b) =>
        a == One ? b
        : b == One ? a
        : a.Join(Op.Multiply, b);

    private static Syntax Sum(IEnumerable<Syntax> terms) => terms.DefaultIfEmpty(Zero).Aggregate((a, b) => a.Join(Op.Add, b));

    private FormattableString By(TermBound bound) =>
        bound.By.Select(fact => cite(fact.Source)).Distinct().ToList() is [_, ..] reasons
            ? $", by {Words.List(reasons)}"
            : (FormattableString)$"";
}
