using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;

namespace CgFunctional.Lab.Discoveries;

/// <summary>A formula's units, and what it equals after an exact step on a quadratic.</summary>
internal enum Kind
{
    /// <summary>A pure number that equals linear CG's β.</summary>
    Beta,

    /// <summary>A pure number that equals 0.</summary>
    Correction,

    /// <summary>Any other pure number.</summary>
    Ratio,

    /// <summary>An inner product that equals ‖g‖².</summary>
    New,

    /// <summary>An inner product that equals ‖g0‖².</summary>
    Old,

    /// <summary>An inner product that equals 0.</summary>
    Vanishing,

    Other,
}

/// <summary>Finds a formula's kind from its values.</summary>
internal static class DimensionalAnalysis
{
    private static readonly Products[] Exact =
    [
        OnQuadratic(1.3, 0.4, 2.9, 0.7),
        OnQuadratic(0.2, 3.1, 0.23, 5),
        OnQuadratic(2, 0.003, 170, 0.01),
    ];

    private static readonly Products[] General =
    [
        Products.Of([1, 2, -1], [3, -1, 2], [-4, 1, -1.5], 0.3) with
        {
            F0 = 2,
            F = -1,
        },
        Products.Of([0.1, -0.3, 0.2], [1, 2, 0.5], [-3, -1, -2], 1.7) with
        {
            F0 = 5,
            F = 1.5,
        },
        Products.Of([-2, -5, 1], [1, 1, 0.1], [-1, -0.7, 0.4], 0.9) with
        {
            F0 = 1,
            F = 0.8,
        },
    ];

    public static Kind Of(Syntax formula)
    {
        var compiler = new StepCompiler(new Parameters());
        var result = compiler.Operand(compiler.Claim($"0 < ({Notation.Plain.Write(formula)})").Children[1]);
        var tape = compiler.Tape;
        double At(in Products p)
        {
            Binary64[] inputs = new Binary64[StepInputs.Count];
            Binary64[] results = new Binary64[tape.Length];
            StepInputs.Fill(inputs, p);
            inputs[(int)Slot.Beta] = new Binary64(p.GG / p.G0G0);
            tape.Run<Binary64>(inputs, default, results);
            return results[result].Approximation;
        }

        static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-11 * (1 + Math.Abs(b));
        bool Scales(int power) =>
            Array.TrueForAll(General, p =>
                Near(At(InOtherUnits(p, 1024, 8)) / PortableMath.Pow(1024, power), At(p))
                && Near(At(InOtherUnits(p, 1.0 / 1048576, 64)) * PortableMath.Pow(1048576, power), At(p))
            );
        bool IsAtExactSteps(Func<Products, double> value) => Array.TrueForAll(Exact, p => Near(At(p), value(p)));
        var isPureNumber = Scales(0);
        if (isPureNumber && IsAtExactSteps(p => p.GG / p.G0G0))
            return Kind.Beta;
        if (isPureNumber)
            return IsAtExactSteps(_ => 0) ? Kind.Correction : Kind.Ratio;
        if (!Scales(1))
            return Kind.Other;
        if (IsAtExactSteps(p => p.GG))
            return Kind.New;
        if (IsAtExactSteps(p => p.G0G0))
            return Kind.Old;
        return IsAtExactSteps(_ => 0) ? Kind.Vanishing : Kind.Other;
    }

    /// <summary>A step of linear CG, where g is orthogonal to g0 and d, and g0·d = −‖g0‖².</summary>
    private static Products OnQuadratic(double old, double fresh, double dd, double alpha) =>
        new()
        {
            GG = fresh,
            GY = fresh,
            G0G0 = old,
            G0D = -old,
            G0Y = -old,
            DY = old,
            DD = dd,
            YY = old + fresh,
            Alpha = alpha,
            F0 = 1,
            F = 1 - alpha * old / 2,
        };

    /// <summary>Scaling f and x multiplies every inner product by one factor and α by another, and f by both.</summary>
    private static Products InOtherUnits(in Products p, double by, double steps) =>
        new()
        {
            GG = by * p.GG,
            GG0 = by * p.GG0,
            GD = by * p.GD,
            GY = by * p.GY,
            G0G0 = by * p.G0G0,
            G0D = by * p.G0D,
            G0Y = by * p.G0Y,
            DD = by * p.DD,
            DY = by * p.DY,
            YY = by * p.YY,
            Alpha = steps * p.Alpha,
            F = by * steps * p.F,
            F0 = by * steps * p.F0,
        };
}
