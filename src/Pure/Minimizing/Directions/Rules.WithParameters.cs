using static System.Math;

namespace CgFunctional;

// Each rule with parameters has an unchecked builder, which the catalogue and the search for disguises call with any values.
public static partial class Rules
{
    /// <summary>μ₁‖g‖²/(μ₂|gᵀd| + μ₃‖g₀‖²) for μ₂ &gt; μ₁ &gt; 0 and μ₃ &gt; 0. Descent constant 1 − μ₁/μ₂ after any step.</summary>
    public static Rule Vfr(double mu1 = 1, double mu2 = 1.1, double mu3 = 1) => Checked(BuildVfr(mu1, mu2, mu3));

    /// <summary>(‖g‖² − q|gᵀg₀|)/(μ|gᵀd| + ‖g₀‖²) for μ &gt; 1. Descent constant 1 − 1/μ after any step.</summary>
    public static Rule Dprp(double mu = 1.1) => Checked(BuildDprp(mu));

    /// <summary>(‖g‖² − q max(0, gᵀg₀))/max(u|gᵀd| + ‖g₀‖², dᵀy) for u &gt; 1. Descent constant 1 − 1/u after any step.</summary>
    public static Rule Hzw(double u = 1.1) => Checked(BuildHzw(u));

    /// <summary>(‖g‖² − q|gᵀg₀|)/(dᵀy + μ|gᵀd|) for μ &gt; 1. Descent constant 1 − 1/μ under the Wolfe conditions.</summary>
    public static Rule Dhs(double mu = 1.1) => Checked(BuildDhs(mu));

    /// <summary>(‖g‖² − q gᵀg₀)/(μ dᵀy) for μ &gt; 2. Descent constant 1 − 2/μ under the Wolfe conditions.</summary>
    public static Rule Zdy2(double mu = 2.1) => Checked(BuildZdy2(mu));

    /// <summary>Dai-Liao: HS − t gᵀs/dᵀy for t &gt; 0.</summary>
    public static Rule Dl(double t = 0.1) => Checked(BuildDl(t));

    /// <summary>Dai-Liao: max(HS, 0) − t gᵀs/dᵀy for t &gt; 0.</summary>
    public static Rule DlPlus(double t = 0.1) => Checked(BuildDlPlus(t));

    private static Rule BuildVfr(double mu1, double mu2, double mu3) =>
        new("vfr", "mu1*dot(g,g)/(mu2*abs(dot(g,d)) + mu3*dot(g0,g0))", $"as in {HanZhangWang}", p =>
            mu1 * p.GG / (mu2 * Abs(p.GD) + mu3 * p.G0G0)
        )
        {
            Parameters = [new("mu1", mu1), new("mu2", mu2), new("mu3", mu3)],
            Range = "mu2 > mu1 > 0 and mu3 > 0",
            Fault = Above(0, "mu1", mu1) ?? Above(mu1, "mu2", mu2) ?? Above(0, "mu3", mu3),
            Rebuild = v => BuildVfr(v[0], v[1], v[2]),
        };

    private static Rule BuildDprp(double mu) =>
        new("dprp", "(dot(g,g) - norm(g)/norm(g0)*abs(dot(g,g0)))/(mu*abs(dot(g,d)) + dot(g0,g0))", $"{HanZhangWang}, eq. 7", p =>
            (p.GG - p.Q * Abs(p.GG0)) / (mu * Abs(p.GD) + p.G0G0)
        )
        {
            Parameters = [new("mu", mu)],
            Range = "mu > 1",
            Fault = Above(1, "mu", mu),
            Rebuild = v => BuildDprp(v[0]),
        };

    private static Rule BuildHzw(double u) =>
        new(
            "hzw",
            "(dot(g,g) - norm(g)/norm(g0)*max(0, dot(g,g0)))/max(u*abs(dot(g,d)) + dot(g0,g0), dot(d,y))",
            $"{HanZhangWang}, eq. 8",
            p => (p.GG - p.Q * Max(0, p.GG0)) / Max(u * Abs(p.GD) + p.G0G0, p.DY)
        )
        {
            Parameters = [new("u", u)],
            Range = "u > 1",
            Fault = Above(1, "u", u),
            Rebuild = v => BuildHzw(v[0]),
        };

    private static Rule BuildDhs(double mu) =>
        new("dhs", "(dot(g,g) - norm(g)/norm(g0)*abs(dot(g,g0)))/(dot(d,y) + mu*abs(dot(g,d)))", $"{ZhouLu}, eq. 5", p =>
            (p.GG - p.Q * Abs(p.GG0)) / (p.DY + mu * Abs(p.GD))
        )
        {
            Parameters = [new("mu", mu)],
            Range = "mu > 1",
            Fault = Above(1, "mu", mu),
            Rebuild = v => BuildDhs(v[0]),
        };

    private static Rule BuildZdy2(double mu) =>
        new("zdy2", "(dot(g,g) - norm(g)/norm(g0)*dot(g,g0))/(mu*dot(d,y))", $"{ZhouLu}, eq. 7", p => (p.GG - p.Q * p.GG0) / (mu * p.DY))
        {
            Parameters = [new("mu", mu)],
            Range = "mu > 2",
            Fault = Above(2, "mu", mu),
            Rebuild = v => BuildZdy2(v[0]),
        };

    private static Rule BuildDl(double t) =>
        new("dl", "hs - t*dot(g,s)/dot(d,y)", "Dai and Liao", p => Hs.Beta(p) - t * (p.Alpha * p.GD) / p.DY)
        {
            Parameters = [new("t", t)],
            Range = "t > 0",
            Fault = Above(0, "t", t),
            Rebuild = v => BuildDl(v[0]),
        };

    private static Rule BuildDlPlus(double t) =>
        new("dl+", "max(hs, 0) - t*dot(g,s)/dot(d,y)", "Dai and Liao", p => Max(Hs.Beta(p), 0) - t * (p.Alpha * p.GD) / p.DY)
        {
            Parameters = [new("t", t)],
            Range = "t > 0",
            Fault = Above(0, "t", t),
            Rebuild = v => BuildDlPlus(v[0]),
        };

    private static (string, string)? Above(double bound, string name, double value) =>
        value > bound && double.IsFinite(value)
            ? null
            : (name, FormattableString.Invariant($"{name} must be a finite number above {bound}, but is {value}."));

    private static Rule Checked(Rule rule) =>
        rule.Fault is { } fault ? throw new ArgumentException(fault.Complaint, fault.Parameter) : rule;
}
