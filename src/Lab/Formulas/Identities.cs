using System.Numerics;
using CgFunctional.Pure.Ground;
using PeterO.Numbers;

namespace CgFunctional.Lab.Formulas;

/// <summary>
/// Tells whether a formula is a built-in rule rearranged, by evaluating both at random points modulo a large prime, where nothing rounds
/// (Schwartz and Zippel). Functions such as abs and max are opaque there, so no corner of theirs can be overlooked.
/// </summary>
internal static class Identities
{
    private const int Points = 24;

    private static readonly Dictionary<Rule, RuleProgram> Compiled = Rules.All.ToDictionary(rule => rule, ProgramOf);

    /// <summary>The built-in rule that it is, with its parameters at the formula's own or at their defaults.</summary>
    public static Rule? BuiltIn(RuleProgram program, IReadOnlyList<RuleParameter> parameters)
    {
        IEnumerable<Rule> Variants(Rule known) =>
            known.Rebuild is { } rebuild && known.Parameters.Length == parameters.Count
                ?
                [
                    known,
                    rebuild([
                        .. known.Parameters.Select(
                            (p, i) => parameters.FirstOrDefault(own => Names.Same(own.Name, p.Name), parameters[i]).Value
                        ),
                    ]),
                ]
                : [known];
        return program.Lookback > 0
            ? null
            : Rules
                .All.SelectMany(Variants)
                .FirstOrDefault(known => known.Fault is null && AreSame(program, Compiled.GetValueOrDefault(known) ?? ProgramOf(known)));
    }

    private static RuleProgram ProgramOf(Rule rule) => new(rule.Formula, rule.DirectionFormula, Parameters.Of(rule.Parameters));

    private static bool AreSame(RuleProgram a, RuleProgram b)
    {
        var random = new Random(1);
        return Enumerable.Range(0, Points).Select(_ => Draw(random)).All(Agree);

        // An evaluation leaves its β among the inputs.
        bool Agree(Residue[] inputs)
        {
            var mix = a.Evaluate<Residue>(inputs);
            var beta = inputs[(int)Slot.Beta];
            return mix == b.Evaluate<Residue>(inputs) && beta == inputs[(int)Slot.Beta];
        }
    }

    /// <summary>Any products of g, g0 and d whose lengths have square roots, and those of y that follow.</summary>
    private static Residue[] Draw(Random random)
    {
        Residue[] inputs = [.. Enumerable.Range(0, StepInputs.Count).Select(_ => new Residue(random.NextInt64(1, long.MaxValue / 4)))];
        for (var v = Basis.G; v <= Basis.D; v++)
            inputs[StepInputs.Product(v, v)] *= inputs[StepInputs.Product(v, v)];
        for (var v = Basis.G; v <= Basis.Y; v++)
            inputs[StepInputs.Product(v, Basis.Y)] = inputs[StepInputs.Product(v, Basis.G)] - inputs[StepInputs.Product(v, Basis.G0)];
        return inputs;
    }

    private readonly record struct Residue(BigInteger Value) : IReal<Residue>
    {
        /// <summary>2⁶¹ − 1. It is 3 modulo 4, so a square root is a power.</summary>
        private static readonly BigInteger Prime = (BigInteger.One << 61) - 1;

        public double Approximation => (double)Value;

        public static Residue From(double value)
        {
            var exact = ERational.FromEDecimal(EDecimal.FromString(Files.Numbers.Write(value)));
            static Residue Of(EInteger whole) => Reduced(new BigInteger(whole.ToBytes(littleEndian: true)));
            return Of(exact.Numerator) / Of(exact.Denominator);
        }

        public static Residue Apply(Op op, Residue a, Residue b = default, Residue c = default) =>
            op switch
            {
                Op.Negate => default(Residue) - a,
                Op.Sqrt => new(BigInteger.ModPow(a.Value, (Prime + 1) / 4, Prime)),
                Op.Abs => Opaque(op, a * a, default, default),
                Op.Min or Op.Max => Opaque(op, a + b, a * b, default),
                _ => Opaque(op, a, b, c),
            };

        public static Residue operator +(Residue a, Residue b) => Reduced(a.Value + b.Value);

        public static Residue operator -(Residue a, Residue b) => Reduced(a.Value - b.Value);

        public static Residue operator *(Residue a, Residue b) => Reduced(a.Value * b.Value);

        public static Residue operator /(Residue a, Residue b) =>
            b.Value.IsOne ? Reduced(a.Value) : Reduced(a.Value * BigInteger.ModPow(b.Value, Prime - 2, Prime));

        private static Residue Reduced(BigInteger value) => new((value % Prime + Prime) % Prime);

        private static Residue Opaque(Op op, Residue a, Residue b, Residue c) =>
            Reduced(
                new BigInteger(
                    System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.ASCII.GetBytes($"{op} {a.Value} {b.Value} {c.Value}"))
                )
            );
    }
}
