using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Claims;

/// <summary>One of the conditions that a statement joins with "and", as a comparison of two results or a connective of two more.</summary>
/// <param name="Op">The comparison or connective.</param>
/// <param name="Truth">The result that says whether it holds.</param>
/// <param name="Left">A comparison's left side.</param>
/// <param name="Right">A comparison's right side.</param>
/// <param name="IsOneTerm">It compares a single term with the number 0.</param>
/// <param name="Parts">A connective's operands.</param>
internal sealed record Condition(Op Op, int Truth, int Left, int Right, bool IsOneTerm, ImmutableArray<Condition> Parts)
{
    /// <summary>
    /// How far it is from failing: negative where it fails, NaN where it is undefined. The gap is taken relative to all the terms of
    /// both sides, so it is the same wherever a term is written, and in any units.
    /// </summary>
    public double Margin(Walk<Binary64> walk, Tape tape)
    {
        if (!Parts.IsEmpty)
        {
            var first = Parts[0].Margin(walk, tape);
            var second = Parts[1].Margin(walk, tape);
            return double.IsNaN(walk.Results[Truth].Approximation) ? double.NaN
                : Op == Op.Or ? double.MaxNumber(first, second)
                : double.MinNumber(first, second);
        }

        Span<double> inputSizes = stackalloc double[walk.InputCount];
        var sizes = tape.Length <= 512 ? stackalloc double[tape.Length] : new double[tape.Length];
        MeasureInputs(walk, inputSizes);
        tape.Measure(walk.Results, inputSizes, sizes);
        var scale = sizes[Left] + sizes[Right];
        var gap = scale == 0 ? 0 : (walk.Results[Right].Approximation - walk.Results[Left].Approximation) / scale;
        return Op == Op.Equal ? -Math.Abs(gap)
            : Op == Op.NotEqual ? Math.Abs(gap)
            : gap;
    }

    /// <summary>Whether one of its gaps is no larger than what rounding leaves in inner products of vectors this long.</summary>
    public bool IsWithinRounding(Walk<Binary64> walk, Tape tape)
    {
        double[] inputSizes = new double[walk.InputCount];
        double[] sizes = new double[tape.Length];
        var (onG, onD, onY) = walk.Mix;
        double g = walk.Length(Basis.G);
        double g0 = walk.Length(Basis.G0);
        double d = walk.Length(Basis.D);
        double y = walk.Length(Basis.Y);
        double[] lengths =
        [
            g,
            g0,
            d,
            y,
            Math.Abs(onG.Approximation) * g + Math.Abs(onD.Approximation) * d + Math.Abs(onY.Approximation) * y,
        ];
        for (var i = 0; i < inputSizes.Length; i++)
        {
            inputSizes[i] =
                i < (int)Slot.Alpha
                    ? lengths[i / StepInputs.Vectors] * lengths[i % StepInputs.Vectors]
                    : Math.Abs(walk[(Slot)i].Approximation);
        }

        tape.Measure(walk.Results, inputSizes, sizes);
        return Comparisons()
            .Any(c => Math.Abs((walk.Results[c.Right] - walk.Results[c.Left]).Approximation) < 1e-14 * (sizes[c.Left] + sizes[c.Right]));
    }

    public IEnumerable<Condition> Comparisons() => Parts.IsEmpty ? [this] : Parts.SelectMany(part => part.Comparisons());

    /// <summary>A single term has only its sign to show, so it is measured against what is usual for gradients of this length.</summary>
    private void MeasureInputs(Walk<Binary64> walk, Span<double> sizes)
    {
        for (var i = 0; i < sizes.Length; i++)
            sizes[i] = Math.Abs(walk[(Slot)i].Approximation);

        // Only differences of f have a size.
        var f = walk[Slot.F].Approximation;
        sizes[(int)Slot.F] = sizes[(int)Slot.F0] = Math.Abs(f - walk[Slot.F0].Approximation) / 2 + 1e-6 * Math.Abs(f);
        sizes[(int)Slot.FirstValue] = Math.Abs(f - walk[Slot.FirstValue].Approximation);
        sizes[(int)Slot.LeastValue] = Math.Abs(f - walk[Slot.LeastValue].Approximation);
        if (!IsOneTerm)
            return;
        double g = walk.Length(Basis.G);
        double g0 = walk.Length(Basis.G0);
        ReadOnlySpan<double> usual = [g, g0, g0, g + g0, g];
        for (var b = Basis.G; b <= Basis.DNew; b++)
        {
            for (var a = Basis.G; a < b; a++)
                sizes[StepInputs.Product(a, b)] += usual[(int)a] * usual[(int)b];
        }

        sizes[(int)Slot.Beta] += g * g / (g0 * g0);
        sizes[(int)Slot.F] = sizes[(int)Slot.F0] += Math.Abs(f);
    }
}
