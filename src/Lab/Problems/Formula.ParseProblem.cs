using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Problems;
using CgFunctional.Lab.Problems.Cutest;

namespace CgFunctional.Lab;

public static partial class Formula
{
    /// <summary>
    /// An objective with its exact gradient. The start names the variables ("x=1, y=2"), or is a pattern ("-1.2, 1") repeated
    /// over the <paramref name="n"/> entries x[i]; without one, every variable starts at 0.
    /// </summary>
    /// <exception cref="InputException">The formula, start or size is wrong.</exception>
    public static Problem ParseProblem(
        string objective,
        string? start = null,
        int? n = null,
        IReadOnlyDictionary<string, double>? parameters = null
    )
    {
        ArgumentNullException.ThrowIfNull(objective);
        var constants = new Parameters(parameters);
        var problem = ObjectiveFormula.Create(objective, StartPoint.Parse(start), n, constants);
        constants.RequireAllUsed();
        return problem;
    }

    /// <summary>A built-in problem by name, a SIF file, or else a formula.</summary>
    internal static Problem ParseProblemOrName(string text, string? start, int? n, Parameters parameters)
    {
        var point = StartPoint.Parse(start);
        var name = text.Trim();
        if (Sif.IsNamedBy(name))
            return Sif.Read(Deck.Load(name), parameters, n).StartingAt(point);
        var known = TestProblem.All.FirstOrDefault(problem => Names.Same(problem.Name, name));
        var isMisspelt =
            name.Length > 2
            && LooksLikeAName(name)
            && point.Names.IsEmpty
            && (name.All(c => c is not ('-' or '+')) || Names.Suggestion(name, TestProblem.All.Select(problem => problem.Name)).Length > 0);
        if (known is null && !isMisspelt)
            return ObjectiveFormula.Create(text, point, n, parameters);
        known ??= TestProblem.Named(name);
        return known.Create(n ?? known.NearestSize(1000)).StartingAt(point);
    }
}
