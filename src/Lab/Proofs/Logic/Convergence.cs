using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;

namespace CgFunctional.Lab.Proofs.Logic;

/// <summary>The classical ways from Zoutendijk's sum to liminf ‖g‖ = 0. They are cited; what is proved is their hypotheses.</summary>
internal enum Pattern
{
    DaiYuan,
    AlBaali,
    BoundedDirection,
    GilbertNocedal,
}

/// <summary>A pattern with its constants: the C of its bound and, unless descent is enough, the descent constant.</summary>
internal sealed record Convergence(Pattern Pattern, string Bound, string? Descent = null)
{
    /// <summary>What must hold after every step.</summary>
    public string Statement =>
        Notation.Plain.Write(
            Parser
                .Parse(
                    Pattern switch
                    {
                        Pattern.DaiYuan => "dot(g,dnew) < 0 and dot(dnew,dnew)/dot(g,dnew)^2 <= dot(d,d)/dot(g0,d)^2 + bound/dot(g,g)",
                        Pattern.AlBaali => $"{Sufficient} and dot(dnew,dnew)/dot(g,g)^2 <= dot(d,d)/dot(g0,g0)^2 + bound/dot(g,g)",
                        Pattern.BoundedDirection => $"{Sufficient} and dot(dnew,dnew) <= bound*dot(g,g)",
                        _ => $"{Sufficient} and 0 <= beta <= bound*norm(g)*norm(y)/dot(g0,g0)",
                    }
                )
                .Rewrite(node => node.IsName("bound") ? Parser.Parse(Bound) : node.IsName("descent") ? Parser.Parse(Descent ?? "0") : null)
        );

    private static string Sufficient => "0 < descent and dot(g,dnew) <= -descent*dot(g,g)";

    /// <summary>Zoutendijk's sum needs Wolfe steps, and Property (*) speaks of the usual direction.</summary>
    public static bool Applies(Pattern pattern, Theorem theorem) =>
        theorem.Steps is StepKind.Wolfe or StepKind.StrongWolfe && (pattern != Pattern.GilbertNocedal || theorem.Direction is null);

    /// <summary>Whether the theorem's statement is this pattern's hypotheses, with constants that are the same at every step.</summary>
    public bool FollowsFrom(Theorem theorem) =>
        Enum.IsDefined(Pattern)
        && Applies(Pattern, theorem)
        && theorem.Statement == Statement
        && Array.TrueForAll([Bound, Descent ?? "0"], constant => Reading.IsFixed(Parser.Parse(constant), theorem));
}
