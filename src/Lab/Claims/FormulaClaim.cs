using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Functions;

namespace CgFunctional.Lab.Claims;

/// <summary>A claim about nonlinear CG: one statement, asserted in each of several settings.</summary>
internal sealed class FormulaClaim(string id, string hypotheses, string source, FunctionClass functions, ImmutableArray<Setting> settings)
    : Claim(id, hypotheses, settings[0].Statement.Text, source)
{
    public ImmutableArray<Setting> Settings => settings;

    /// <summary>What its paper assumes besides the search and the rule's own range, in the formula language.</summary>
    public string? Assumption { get; init; }

    public bool IsPublished => Source.Length > 0;

    public int Conditions => settings[0].Statement.Conditions.Length;

    public bool HasDescentConstant { get; } = settings.All(setting => setting.DescentConstant is not null);

    /// <summary>A statement that names the constant of convexity can speak only of functions that have one.</summary>
    public FunctionClass Functions => functions == FunctionClass.Smooth && Reads(Slot.Convexity) ? FunctionClass.Convex : functions;

    /// <summary>
    /// The formulas to sample. Only a quadratic's minimum is known exactly, so for the rest of the class there are tables.
    /// </summary>
    public ImmutableArray<Family> Families =>
        Functions == FunctionClass.Quadratic || Reads(Slot.LeastValue) ? [Family.Quadratic]
        : Functions == FunctionClass.Convex ? [Family.Quadratic, Family.Convex]
        : [Family.Quadratic, Family.Quadratic, Family.Convex, Family.Nonconvex, Family.Indefinite];

    internal override string FunctionsTried => IsOfEquations ? "linear monotone maps" : Describe(Functions, Reads(Slot.LeastValue));

    public static string Describe(FunctionClass functions, bool haveMinimum) =>
        functions switch
        {
            FunctionClass.Quadratic => "convex quadratics",
            FunctionClass.Convex => "strongly convex functions",
            _ => haveMinimum ? "smooth functions with a minimum" : "smooth functions",
        };

    private protected override Verification Try(VerifyOptions options, CancellationToken cancellation) =>
        IsOfEquations ? ProjectionHunt.Run(this, options, cancellation) : new Hunt(this, options, cancellation).Run();

    private bool IsOfEquations => settings[0].Hypothesis.Kind == StepKind.Projection;

    private bool Reads(Slot slot) => settings[0].Statement.Tape.Reads(slot);
}
