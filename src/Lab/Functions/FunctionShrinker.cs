using System.Collections.Immutable;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Functions;

/// <summary>Simpler functions near a given one. Every sign is kept, so a convex function stays convex, and shrinking always ends.</summary>
internal static class FunctionShrinker
{
    public static IEnumerable<SmoothFunction> Shrink(SmoothFunction f) => Smaller(f).Concat(Rounder(f));

    /// <summary>The same with a term or a variable fewer.</summary>
    public static IEnumerable<SmoothFunction> Smaller(SmoothFunction f)
    {
        for (var i = 0; i < f.Ridges.Length; i++)
            yield return new SmoothFunction(f.Curvatures, f.Ridges.RemoveAt(i), f.Start);
        for (var i = 0; f.N > 1 && i < f.N; i++)
        {
            yield return new SmoothFunction(
                f.Curvatures.RemoveAt(i),
                [.. f.Ridges.Select(r => r with { Forms = [.. r.Forms.Select(form => form.RemoveAt(i))] })],
                f.Start.RemoveAt(i)
            );
        }
    }

    /// <summary>The same with one number written more briefly.</summary>
    public static IEnumerable<SmoothFunction> Rounder(SmoothFunction f)
    {
        var constants = f.Constants();
        for (var place = 0; place < constants.Count; place++)
        {
            foreach (var rounder in Rounder(constants[place]))
            {
                var at = 0;
                yield return f.Select(value => at++ == place ? rounder : value);
            }
        }
    }

    /// <summary>Numbers of the same sign that take fewer characters to write, briefest first.</summary>
    public static IEnumerable<double> Rounder(double value)
    {
        if (value == 0 || !double.IsFinite(value))
            return [];
        var unit = PortableMath.Pow(10, Math.Floor(PortableMath.Log10(Math.Abs(value))));
        var near = ImmutableArray
            .Create(1, 2, 3, 4, 6, 8, 11)
            .SelectMany(digits =>
                ImmutableArray
                    .Create(0, 0.5, -0.5)
                    .Select(nudge =>
                        Numbers.Parse(Numbers.Write(value + nudge * unit * PortableMath.Pow(10, 1 - digits), digits), "a rounded number")
                    )
            );
        return near.Prepend(Math.Sign(value))
            .Where(candidate => candidate * Math.Sign(value) > 0 && Length(candidate) < Length(value))
            .Distinct();
    }

    private static int Length(double value) => Math.Abs(value) == 1 ? 0 : Numbers.Write(Math.Abs(value)).Length;
}
