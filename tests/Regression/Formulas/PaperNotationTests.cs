namespace CgFunctional.Tests.Regression.Formulas;

public class PaperNotationTests
{
    private const string Below = @"d_{k-1}^T (g_k - g_{k-1})";

    [Theory]
    [InlineData("mdy", @"\beta_k^{\text{MDY}} = \frac{\|g_k\|^2 - \frac{(g_k^T d_{k-1})^2}{\|d_{k-1}\|^2}}{" + Below + @"} \tag{4}")]
    [InlineData(
        "dhs",
        @"$$\beta_k^{\text{DHS}} = \frac{\|g_k\|^2 - \frac{\|g_k\| \|g_{k-1}\| |g_k^T g_{k-1}|}{\|g_{k-1}\|^2}}{"
            + Below
            + @" + \mu |g_k^T d_{k-1}|}. \tag{5}$$",
        "--param",
        "mu=1.5"
    )]
    [InlineData(
        "zdy1",
        @"\beta_k^{(1)} = \frac{g_k^T \left( g_k - \frac{g_k^T g_{k-1}}{\|g_{k-1}\|^2} g_{k-1} \right)}{" + Below + @"} \quad (6)"
    )]
    [InlineData(
        "zdy2",
        @"\beta_k^{(2)} = \frac{g_k^T \left( g_k - \frac{\|g_k\|}{\|g_{k-1}\|} g_{k-1} \right)}{\mu " + Below + @"} \quad (7)",
        "--param",
        "mu=3"
    )]
    [InlineData(
        "hzw",
        @"\beta_k^{HZW} = \frac{\|g_k\|^2 - \frac{\|g_k\|}{\|g_{k-1}\|}\max\{0, g_k^T g_{k-1}\}}{\max\{u|g_k^T d_{k-1}| + \|g_{k-1}\|^2, d_{k-1}^T y_{k-1}\}}",
        "--param",
        "u=1.1"
    )]
    public void A_formula_pasted_from_its_paper_gives_the_run_of_the_built_in_rule(string rule, string latex, params string[] more) =>
        Assert.Equal(Fingerprint([.. more, "--beta", rule]), Fingerprint([.. more, "--beta", latex]));

    [Fact]
    public void So_does_Zhus_direction() =>
        Assert.Equal(
            Fingerprint("--beta", "zhu"),
            Fingerprint(
                "--beta",
                @"\beta_k = \frac{\|g_k\|^2}{\|g_k\|^2 - (g_k + g_{k-1})^T d_{k-1}}, \quad (1.8)",
                "--direction",
                @"d_k = \begin{cases} -g_1 & k = 1 \\ (\beta_k - 1)g_k - \beta_k d_{k-1} & k \geq 2, \end{cases} \quad (1.7)"
            )
        );

    [Theory]
    [InlineData(@"\frac{g_{k+1}^\top y_k}{\lVert g_k \rVert^2}", "dot(g,y)/dot(g0,g0)")]
    [InlineData(@"\beta_{k+1} = \frac{\langle \nabla f(x_{k+1}), \mathbf{y}_k \rangle}{\langle d_k, y_k\rangle}", "dot(g,y)/dot(d,y)")]
    [InlineData(@"\frac{g_{k+1}^{\mathrm{T}} y_{k}}{\left\|d_{k}\right\|^{2}}", "dot(g,y)/dot(d,d)")]
    [InlineData("(g'*y)/(d'*y)", "dot(g,y)/dot(d,y)")]
    [InlineData("g'*(g - g0)/norm(g0)^2", "dot(g, g - g0)/dot(g0,g0)")]
    [InlineData("‖g‖²/⟨d, y⟩", "dot(g,g)/dot(d,y)")]
    [InlineData("g·y/d·y", "dot(g,y)/dot(d,y)")]
    [InlineData("gₖᵀyₖ₋₁/‖gₖ₋₁‖²", "dot(g,y)/dot(g0,g0)")]
    [InlineData("||g_k||^2/||g_{k-1}||_2^2", "dot(g,g)/dot(g0,g0)")]
    [InlineData("2|dot(g,d)||dot(g,y)|", "2*abs(dot(g,d))*abs(dot(g,y))")]
    [InlineData("0.5 fr + 2(hs - dy)", "0.5*fr + 2*(hs - dy)")]
    [InlineData(@"\max\{0, \min\{\beta_k^{HS}, \beta_k^{\mathrm{DY}}\}\}", "max(0, min(hs, dy))")]
    [InlineData(
        @"\beta_k = \frac12 \beta_{k-1} + \frac{g_k^T y_{k-2}}{\alpha_{k-1} d_{k-1}^T s_{k-1}}",
        "1/2*prev(beta) + dot(g, prev(y))/(alpha*dot(d,s))"
    )]
    [InlineData(
        @"\begin{cases} \beta_k^{PRP}, & \text{if } \|g_k\|^2 \ge |g_k^T g_{k-1}|, \\ 0, & \text{otherwise.} \end{cases}",
        "if(dot(g,g) >= abs(dot(g,g0)), prp, 0)"
    )]
    [InlineData(
        @"\left(y_k - 2d_k\frac{\|y_k\|^2}{d_k^Ty_k}\right)^T \frac{g_{k+1}}{d_k^T y_k}",
        "dot(y - 2*d*(dot(y,y)/dot(d,y)), g/dot(d,y))"
    )]
    [InlineData(@"\frac{g_k^T(x_k - x_{k-1})}{f_{k-1} - f(x_k)}", "dot(g,s)/(f0 - f)")]
    [InlineData("dot(g,y)/dot(d,y) ", "dot(g,y)/dot(d,y) ")]
    public void Each_notation_has_one_reading(string typed, string plain) => Assert.Equal(plain, Formula.ParseRule(typed).Formula);

    [Theory]
    [InlineData(@"\frac{g_k^T y_k}{d_k^T y_k}", "ambiguous")]
    [InlineData(@"\|g_k\|^2", "ambiguous")]
    [InlineData(@"\frac{g_{k+1}^T y_{k-1}}{\|g_{k-1}\|^2}", "ambiguous")]
    [InlineData(@"g^T y / 2 d^T y", "above or below")]
    [InlineData(@"\frac{g_k y_{k-1}}{2}", "transpose")]
    [InlineData(@"\frac{g_k^T g_k-1}{2} + g_k-1", "braces")]
    [InlineData(@"\frac{g_{k+1}^T y_{k+1}}{d_k^T y_k}", "not yet taken")]
    [InlineData(@"\frac{g_k^T y_{k-1}}{\mu}", "mu")]
    [InlineData(@"\frac{g_k^T y_{k-1}}{\foo}", @"\foo")]
    [InlineData("dot(g, prev(prev(prev(y))))", "limit")]
    public void What_is_unclear_is_refused(string typed, string cause) => Cgf.Run("minimize", "wood", "--beta", typed).AssertRefused(cause);

    [Fact]
    public void Claims_and_assumptions_are_read_too_and_the_reading_is_printed()
    {
        var ran = Cgf.Run(
            "prove",
            "--beta",
            @"\frac{\|g_k\|^2}{d_{k-1}^T y_{k-1} + \mu |g_k^T d_{k-1}|}",
            "--line-search",
            "wolfe",
            "--assume",
            @"\mu \ge 1",
            "--claim",
            @"g_k^T d_k \le -\frac{1}{2}\|g_k\|^2"
        );
        Assert.Equal(0, ran.Exit);
        Assert.Contains("The claim reads: dot(g,dnew) <= -(1/2)*dot(g,g)", ran.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Definitions_name_numbers_and_vectors()
    {
        Assert.Equal(
            Fingerprint("--beta", "dot(g, y + 0.1*s)/dot(d, y + 0.1*s)"),
            Fingerprint(
                "--let",
                "t=0.1",
                "--let",
                @"\bar{y}_{k-1} = y_{k-1} + t s_{k-1}",
                "--beta",
                @"\frac{g_k^T \bar y_{k-1}}{d_{k-1}^T \bar y_{k-1}}"
            )
        );
        Cgf.Run("minimize", "wood", "--let", "z=y", "--beta", "fr").AssertRefused("'z'");
        Cgf.Run("minimize", "wood", "--let", "g=y", "--beta", "fr").AssertRefused("already has a meaning");
        string[] doubling =
        [
            .. Enumerable.Range(1, 40).SelectMany(i => new[] { "--let", $"a{i}={(i == 1 ? "fr" : $"a{i - 1}+a{i - 1}")}" }),
        ];
        Cgf.Run(["minimize", "wood", .. doubling, "--beta", "a40"]).AssertRefused("too long");
    }

    private static string Fingerprint(params string[] method) =>
        Cgf.Run([
            "minimize",
            "wood",
            "--line-search",
            "strong-wolfe",
            "--c1",
            "1e-4",
            "--c2",
            "0.1",
            "--tol",
            "1e-6",
            "--max-iterations",
            "200",
            "--json",
            .. method,
        ])
            is var ran
        && ran.Exit < 2
            ? ran.Field("fingerprint")
            : throw new InvalidOperationException(ran.Error);
}
