using System.Collections.Immutable;
using static System.Math;

namespace CgFunctional;

/// <summary>The published rules. Each shows its formula and its source; docs/rules.md has the full references.</summary>
public static partial class Rules
{
    private const string HanZhangWang = "Han, Zhang and Wang";
    private const string ZhouLu = "Zhou and Lu (2016)";
    private const string DaiKouFormula = "(dot(g,y) - dot(y,y)*dot(g,d)/dot(d,y))/dot(d,y)";

    /// <summary>Steepest descent: β = 0.</summary>
    public static Rule Sd { get; } = new("sd", "0", "steepest descent", _ => 0);

    /// <summary>Fletcher-Reeves: ‖g‖²/‖g₀‖². Descends under strong Wolfe with c2 &lt; 1/2.</summary>
    public static Rule Fr { get; } = new("fr", "dot(g,g)/dot(g0,g0)", "Fletcher and Reeves; Notes 5.41", p => p.GG / p.G0G0);

    /// <summary>Polak-Ribière-Polyak: gᵀy/‖g₀‖².</summary>
    public static Rule Prp { get; } = new("prp", "dot(g,y)/dot(g0,g0)", "Polak, Ribière and Polyak; Notes 5.44", p => p.GY / p.G0G0);

    /// <summary>max(PRP, 0).</summary>
    public static Rule PrpPlus { get; } = new("prp+", "max(prp, 0)", "Notes 5.45", p => Max(Prp.Beta(p), 0));

    /// <summary>Hestenes-Stiefel: gᵀy/dᵀy.</summary>
    public static Rule Hs { get; } = new("hs", "dot(g,y)/dot(d,y)", "Hestenes and Stiefel; Notes 5.46", p => p.GY / p.DY);

    /// <summary>PRP clamped to [−FR, FR]. Descends under strong Wolfe with c2 &lt; 1/2.</summary>
    public static Rule FrPrp { get; } =
        new("fr-prp", "max(-fr, min(prp, fr))", "Notes 5.48", p => Max(-Fr.Beta(p), Min(Prp.Beta(p), Fr.Beta(p))));

    /// <summary>Dai-Yuan: ‖g‖²/dᵀy. Descends under the Wolfe conditions.</summary>
    public static Rule Dy { get; } = new("dy", "dot(g,g)/dot(d,y)", "Dai and Yuan; Notes 5.49", p => p.GG / p.DY);

    /// <summary>Hager-Zhang: (gᵀy − 2‖y‖² gᵀd/dᵀy)/dᵀy. Descent constant 7/8 after any step.</summary>
    public static Rule Hz { get; } =
        new("hz", "(dot(g,y) - 2*dot(y,y)*dot(g,d)/dot(d,y))/dot(d,y)", "Hager and Zhang; Notes 5.50", p =>
            (p.GY - 2 * p.YY * p.GD / p.DY) / p.DY
        )
        {
            DefaultSearch = LineSearch.ApproximateWolfe(),
        };

    /// <summary>Hager-Zhang with their lower bound on β.</summary>
    public static Rule HzPlus { get; } =
        new("hz+", "max(hz, -1/(norm(d)*min(0.01, norm(g0))))", "Hager and Zhang", p =>
            Max(Hz.Beta(p), -1 / (Sqrt(p.DD) * Min(0.01, Sqrt(p.G0G0))))
        )
        {
            DefaultSearch = LineSearch.ApproximateWolfe(),
        };

    /// <summary>Conjugate descent: −‖g‖²/g₀ᵀd.</summary>
    public static Rule Cd { get; } = new("cd", "-dot(g,g)/dot(g0,d)", $"conjugate descent; as in {HanZhangWang}", p => -p.GG / p.G0D);

    /// <summary>Liu-Storey: −gᵀy/g₀ᵀd.</summary>
    public static Rule Ls { get; } = new("ls", "-dot(g,y)/dot(g0,d)", $"Liu and Storey; as in {HanZhangWang}", p => -p.GY / p.G0D);

    /// <summary>Also called VHS: (‖g‖² − q gᵀg₀)/dᵀy with q = ‖g‖/‖g₀‖. Descends under strong Wolfe with c2 &lt; 1/3.</summary>
    public static Rule Ywh { get; } =
        new("ywh", "(dot(g,g) - norm(g)/norm(g0)*dot(g,g0))/dot(d,y)", $"{HanZhangWang}, eq. 6", p => (p.GG - p.Q * p.GG0) / p.DY);

    /// <summary>(‖g‖² − (gᵀd)²/‖d‖²)/dᵀy. Descends under the Wolfe conditions.</summary>
    public static Rule Mdy { get; } =
        new("mdy", "(dot(g,g) - dot(g,d)^2/dot(d,d))/dot(d,y)", $"{ZhouLu}, eq. 4", p => (p.GG - p.GD * p.GD / p.DD) / p.DY);

    /// <summary>(‖g‖² − (gᵀg₀)²/‖g₀‖²)/dᵀy. Descends under the Wolfe conditions.</summary>
    public static Rule Zdy1 { get; } =
        new("zdy1", "(dot(g,g) - dot(g,g0)^2/dot(g0,g0))/dot(d,y)", $"{ZhouLu}, eq. 6", p => (p.GG - p.GG0 * p.GG0 / p.G0G0) / p.DY);

    /// <summary>Zhu's Algorithm A: β = ‖g‖²/(‖g‖² − (g + g₀)ᵀd) and the direction (β − 1)g − βd, with the paper's search.</summary>
    public static Rule Zhu { get; } =
        new(
            "zhu",
            "dot(g,g)/(dot(g,g) - dot(g + g0, d))",
            "Zhu (2023), eqs. 1.7 and 1.8",
            p => p.GG / (p.GG - (p.GD + p.G0D)),
            (_, beta) => new Direction(beta - 1, -beta, 0)
        )
        {
            DirectionFormula = "(beta - 1)*g - beta*d",
            DefaultSearch = LineSearch.StrongWolfe(0.04, 0.6),
        };

    /// <summary>Dai-Kou, with their lower bound gᵀd/(2‖d‖²). Descent constant 1/2.</summary>
    public static Rule DkPlus { get; } =
        new("dk+", $"max({DaiKouFormula}, 0.5*dot(g,d)/dot(d,d))", "Dai and Kou", p => Max(DaiKou(p), 0.5 * p.GD / p.DD))
        {
            DefaultSearch = LineSearch.ApproximateWolfe(),
        };

    /// <summary>Dai-Kou, with Hager and Zhang's lower bound 0.4 g₀ᵀd/‖d‖². Descent constant 3/4. The default method's rule.</summary>
    public static Rule DkHz { get; } =
        new("dk-hz", $"max({DaiKouFormula}, 0.4*dot(g0,d)/dot(d,d))", "Dai and Kou, with the floor of CG_DESCENT 6", p =>
            Max(DaiKou(p), 0.4 * p.G0D / p.DD)
        )
        {
            DefaultSearch = LineSearch.ApproximateWolfe(),
        };

    /// <summary>
    /// Dai-Kou with gᵀy capped at 2(‖g‖² + 0.6 gᵀg₀), which shortens β when the gradient turns back. Descent constant 3/4 under Wolfe
    /// steps.
    /// </summary>
    public static Rule DkCap { get; } =
        new(
            "dk-cap",
            "max((min(dot(g,y), 2*(dot(g,g) + 0.6*dot(g,g0))) - dot(y,y)*dot(g,d)/dot(d,y))/dot(d,y), min(0.05*dot(g,d)/dot(d,d), 0))",
            "found by cgf discover",
            p => Max((Min(p.GY, 2 * (p.GG + 0.6 * p.GG0)) - p.YY * p.GD / p.DY) / p.DY, Min(0.05 * p.GD / p.DD, 0))
        )
        {
            DefaultSearch = LineSearch.ApproximateWolfe(),
        };

    /// <summary>Touati-Ahmed and Storey: PRP where it lies in [0, FR], else FR.</summary>
    public static Rule Tas { get; } =
        new("tas", "if(0 <= prp <= fr, prp, fr)", "Touati-Ahmed and Storey", p =>
            0 <= Prp.Beta(p) && Prp.Beta(p) <= Fr.Beta(p) ? Prp.Beta(p) : Fr.Beta(p)
        );

    /// <summary>Hu and Storey: max(0, min(PRP, FR)).</summary>
    public static Rule Hus { get; } = new("hus", "max(0, min(prp, fr))", "Hu and Storey", p => Max(0, Min(Prp.Beta(p), Fr.Beta(p))));

    /// <summary>Dai and Yuan's hybrid: max(0, min(HS, DY)). Descends under the Wolfe conditions.</summary>
    public static Rule HsDy { get; } = new("hs-dy", "max(0, min(hs, dy))", "Dai and Yuan", p => Max(0, Min(Hs.Beta(p), Dy.Beta(p))));

    /// <summary>Wei-Yao-Liu: (‖g‖² − q gᵀg₀)/‖g₀‖² with q = ‖g‖/‖g₀‖.</summary>
    public static Rule Wyl { get; } =
        new("wyl", "(dot(g,g) - norm(g)/norm(g0)*dot(g,g0))/dot(g0,g0)", "Wei, Yao and Liu", p => (p.GG - p.Q * p.GG0) / p.G0G0);

    /// <summary>Rivaie, Mamat, June and Mohd: gᵀy/‖d‖².</summary>
    public static Rule Rmil { get; } = new("rmil", "dot(g,y)/dot(d,d)", "Rivaie, Mamat, June and Mohd", p => p.GY / p.DD);

    /// <summary>RMIL where 0 ≤ gᵀg₀ ≤ ‖g‖², else 0.</summary>
    public static Rule RmilPlus { get; } =
        new("rmil+", "if(0 <= dot(g,g0) <= dot(g,g), rmil, 0)", "Dai (2016)", p => 0 <= p.GG0 && p.GG0 <= p.GG ? Rmil.Beta(p) : 0);

    /// <summary>Zhang, Zhou and Li's three-term PRP, for which gᵀd = −‖g‖² after any step.</summary>
    public static Rule Zzl { get; } =
        new("zzl", "prp", "Zhang, Zhou and Li", Prp.Beta, (p, beta) => new Direction(-1, beta, -p.GD / p.G0G0))
        {
            DirectionFormula = "-g + beta*d - dot(g,d)/dot(g0,g0)*y",
        };

    /// <summary>Birgin and Martínez: −θg + ((θy − s)ᵀg/sᵀy) s with θ = sᵀs/sᵀy.</summary>
    public static Rule Spectral { get; } =
        new(
            "spectral",
            "dot(dot(s,s)/dot(s,y)*y - s, g)/dot(d,y)",
            "Birgin and Martínez",
            p => (Theta(p) * p.GY - p.Alpha * p.GD) / p.DY,
            (p, beta) => new Direction(-Theta(p), beta, 0)
        )
        {
            DirectionFormula = "-dot(s,s)/dot(s,y)*g + beta*d",
        };

    /// <summary>Every built-in rule, at its default parameters.</summary>
    public static ImmutableArray<Rule> All { get; } =
    [
        Fr,
        Prp,
        PrpPlus,
        Hs,
        FrPrp,
        Dy,
        Hz,
        Cd,
        Ls,
        Vfr(),
        Ywh,
        Dprp(),
        Hzw(),
        Mdy,
        Dhs(),
        Zdy1,
        Zdy2(),
        Zhu,
        Sd,
        HzPlus,
        DkPlus,
        DkHz,
        Dl(),
        DlPlus(),
        Tas,
        Hus,
        HsDy,
        Wyl,
        Rmil,
        RmilPlus,
        Zzl,
        Spectral,
        DkCap,
    ];

    private static double DaiKou(in Products p) => (p.GY - p.YY * p.GD / p.DY) / p.DY;

    private static double Theta(in Products p) => p.Alpha * p.DD / p.DY;
}
