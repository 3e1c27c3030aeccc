using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>A fact that a proof may use, and the name that it is cited by.</summary>
internal sealed record Premise(string Name, Syntax Fact)
{
    /// <summary>It follows from other premises, and is listed to keep proofs short.</summary>
    public bool IsImplied { get; init; }

    /// <summary>The fact as it was stated, where it has been rewritten or moved a step back.</summary>
    public Syntax? Stated { get; init; }
}

/// <summary>All that a proof may take for granted about a step. A wrong line here would be a wrong proof.</summary>
internal static class Premises
{
    public const string CauchySchwarz = "Cauchy-Schwarz";
    public const string Running = "nonzero vectors";
    public const string Parameters = "range of the parameters";

    public static IEnumerable<Premise> OfConstants(StepKind steps) =>
        steps switch
        {
            StepKind.Any or StepKind.Exact => [],
            StepKind.Armijo => Named(Parameters, "0 < c1 < 1"),
            StepKind.Backtracking or StepKind.Projection => Named(Parameters, "0 < c1 < 1", "0 < c2 < 1"),
            _ => Named(Parameters, "0 < c1 < c2 < 1", "0 < c2", steps == StepKind.ApproximateWolfe ? "c1 < 1/2" : "c1 < 1"),
        };

    public static IEnumerable<Premise> OfSearch(StepKind steps)
    {
        const string Decrease = "f <= f0 + c1*alpha*dot(g0,d)";
        const string Curvature = "dot(g,d) >= c2*dot(g0,d)";
        IEnumerable<Premise> own = steps switch
        {
            StepKind.Any or StepKind.Projection => [],
            StepKind.Armijo => Named("sufficient decrease", Decrease),
            StepKind.Backtracking => [.. Named("sufficient decrease", Decrease), .. Named("backtracking", "alpha <= 1")],
            StepKind.Wolfe => [.. Named("sufficient decrease", Decrease), .. Named("curvature", Curvature)],
            StepKind.StrongWolfe =>
            [
                .. Named("sufficient decrease", Decrease),
                .. Named("curvature", Curvature, "dot(g,d) <= -c2*dot(g0,d)"),
            ],
            StepKind.ApproximateWolfe =>
            [
                .. Named("curvature", Curvature),
                .. Named("approximate decrease", $"{Decrease} or dot(g,d) <= (2*c1 - 1)*dot(g0,d) and f <= f0 + 1e-6*abs(f0)"),
            ],
            _ => Named("exact step", "dot(g,d) == 0", "f <= f0"),
        };
        return [.. own, .. Named("positive step", "alpha > 0"), .. steps == StepKind.Any ? [] : Named("descent", "dot(g0,d) < 0")];
    }

    /// <summary>
    /// Unless the first trial was taken, α/c2 failed, and by the descent lemma no step below 2(1 − c1)|g0·d|/(L‖d‖²) does. Or it failed a
    /// condition of the search's own that bounds f from above, and then so would the descent lemma's bound. Any other leaves nothing known.
    /// </summary>
    public static IEnumerable<Premise> OfRefusedStep(Theorem theorem)
    {
        var refusal = Parser.Parse("alpha == 1 or L*alpha*dot(d,d) > -2*c2*(1 - c1)*dot(g0,d)");
        foreach (var condition in theorem.Accept is null ? [] : Parser.Parse(theorem.Accept).Conjuncts())
        {
            if (condition is not BinarySyntax { Op: Op.Less or Op.LessOrEqual } test || !BoundsValueAbove(test, theorem))
                return [];
            refusal = refusal.Join(Op.Or, AtRefusedStep(test.Right).Join(Op.LessOrEqual, AtRefusedStep(test.Left)));
        }

        return [new Premise("backtracking", refusal)];
    }

    private static bool BoundsValueAbove(BinarySyntax test, Theorem theorem) =>
        IsMonotoneInValue(test.Left, rises: true, theorem) && IsMonotoneInValue(test.Right, rises: false, theorem);

    /// <summary>A sum of f, with the given sign only, and of what is known before the step is tried.</summary>
    private static bool IsMonotoneInValue(Syntax x, bool rises, Theorem theorem)
    {
        var withoutKnown = x.Rewrite(node => Array.Exists(["alpha", "s", "d", "g0", "f0"], node.IsName) ? Trees.One : null);
        if (Reading.IsFixed(withoutKnown, theorem) || (rises && x.IsName("f")))
            return true;
        return x is BinarySyntax { Op: Op.Add or Op.Subtract } sum
            && IsMonotoneInValue(sum.Left, rises, theorem)
            && IsMonotoneInValue(sum.Right, sum.Op == Op.Add ? rises : !rises, theorem);
    }

    /// <summary>At the step α/c2, with f there as high as the descent lemma allows.</summary>
    private static Syntax AtRefusedStep(Syntax side)
    {
        var longer = Parser.Parse("alpha/c2");
        var highest = Parser.Parse("f0 + alpha/c2*dot(g0,d) + L/2*(alpha/c2)^2*dot(d,d)");
        return side.Rewrite(node =>
            node switch
            {
                _ when node.IsName("f") => highest,
                _ when node.IsName("alpha") => longer,
                _ when node.IsName("s") => longer.Join(Op.Multiply, Trees.Name("d")),
                _ => null,
            }
        );
    }

    /// <summary>What the class says of one point.</summary>
    public static IEnumerable<Premise> OfPoint(FunctionClass functions, bool hasMinimum) =>
        [
            .. Named(Parameters, "L > 0"),
            .. functions == FunctionClass.Smooth ? [] : Named(Parameters, "0 < m <= L"),
            .. hasMinimum ? Named("the minimum", "f - fmin >= dot(g,g)/(2*L)") : [],
            .. hasMinimum && functions != FunctionClass.Smooth ? Named("strong convexity", "f - fmin <= dot(g,g)/(2*m)") : [],
        ];

    /// <summary>
    /// A projection step moves x by at most the relaxation, which is below 2, times ‖s‖. Nothing else ties g to the line.
    /// </summary>
    public static IEnumerable<Premise> OfPair(Theorem theorem) =>
        theorem.Steps == StepKind.Projection
            ? Named("Lipschitz gradient", "norm(y) <= 2*L*norm(s)", "dot(y,y) <= 4*L^2*dot(s,s)")
            : OfPair(theorem.Functions);

    /// <summary>What the class says of two points: <see cref="Interpolation"/> both ways, and its textbook consequences.</summary>
    public static IEnumerable<Premise> OfPair(FunctionClass functions)
    {
        string[] rises = ["f - f0 - dot(g0,s)", "f0 - f + dot(g,s)"];
        IEnumerable<Premise> Both(string name, string template) =>
            Named(name, [.. rises.Select(rise => template.Replace("RISE", rise, StringComparison.Ordinal))]);
        IEnumerable<Premise> implied =
        [
            .. Named("Lipschitz gradient", "dot(y,s) <= L*dot(s,s)", "norm(y) <= L*norm(s)", "dot(y,y) <= L^2*dot(s,s)"),
            .. Both("descent lemma", "RISE <= L/2*dot(s,s)"),
            .. functions == FunctionClass.Smooth
                ? Named("Lipschitz gradient", "dot(y,s) >= -L*dot(s,s)").Concat(Both("descent lemma", "RISE >= -L/2*dot(s,s)"))
                :
                [
                    .. Named("strong convexity", "dot(y,s) >= m*dot(s,s)", "dot(y,y) >= m*dot(y,s)"),
                    .. Both("strong convexity", "RISE >= m/2*dot(s,s)"),
                    .. Named("co-coercivity", "dot(y,y) <= L*dot(y,s)"),
                    .. Both("co-coercivity", "RISE >= dot(y,y)/(2*L)"),
                ],
        ];
        return
        [
            .. functions == FunctionClass.Quadratic ? Named("f is quadratic", "f - f0 == dot(g + g0, s)/2") : [],
            .. implied.Select(premise => premise with { IsImplied = functions == FunctionClass.Smooth }),
            .. functions == FunctionClass.Smooth
                ? Both("interpolation", "4*L*(RISE) >= 2*dot(y,y) - dot(L*s - y, L*s - y)")
                :
                [
                    .. Named("interpolation", "dot(y - m*s, L*s - y) >= 0"),
                    .. Both("interpolation", "2*(L - m)*(RISE) >= dot(y,y) + m*L*dot(s,s) - 2*m*dot(y,s)"),
                ],
        ];
    }

    /// <summary>The Gram matrix of the basic vectors is positive semidefinite, and none of them is zero.</summary>
    public static IEnumerable<Premise> OfVectors(IReadOnlyList<string> bases, IReadOnlyList<string> lengths)
    {
        var pairs = bases.SelectMany((u, i) => bases.Skip(i + 1).Select(v => (U: u, V: v))).ToList();
        var measured = pairs.Concat(lengths.SelectMany(v => bases.Select(u => (U: u, V: v))));
        static string Squared(string u, string v) => $"dot({u},{v})^2 <= dot({u},{u})*dot({v},{v})";
        static string Determinant(string u, string v, string w) =>
            $"dot({u},{v})^2*dot({w},{w}) + dot({u},{w})^2*dot({v},{v}) + dot({v},{w})^2*dot({u},{u})"
            + $" <= dot({u},{u})*dot({v},{v})*dot({w},{w}) + 2*dot({u},{v})*dot({u},{w})*dot({v},{w})";
        string[] implied =
        [
            .. measured.SelectMany(p =>
                new[] { $"dot({p.U},{p.V}) <= norm({p.U})*norm({p.V})", $"-dot({p.U},{p.V}) <= norm({p.U})*norm({p.V})" }
            ),
            .. bases.Count > 1 ? new[] { "dot(y,y) >= 0", Squared("d", "y") } : [],
        ];
        return
        [
            .. Named(Running, [.. bases.Select(v => $"dot({v},{v}) > 0")]),
            .. Named(Running, [.. bases.Select(v => $"norm({v}) > 0")])
                .Concat(Named(CauchySchwarz, implied))
                .Select(p => p with { IsImplied = true }),
            .. Named(CauchySchwarz, [.. pairs.Select(p => Squared(p.U, p.V))]),
            .. Named(
                "Gram determinant",
                [.. pairs.SelectMany(p => bases.SkipWhile(w => w != p.V).Skip(1).Select(w => Determinant(p.U, p.V, w)))]
            ),
        ];
    }

    public static IEnumerable<Premise> Named(string name, params string[] facts) =>
        facts.SelectMany(fact => Parser.Parse(fact, "assumption").Conjuncts()).Select(fact => new Premise(name, fact));
}
