using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Problems.Cutest;

namespace CgFunctional.Lab;

/// <summary>
/// Problems in the Standard Input Format of CUTEst, unconstrained or with bounds. A file is data, and can only compute numbers.
/// </summary>
public static class Sif
{
    /// <summary>Reads a problem, with its own gradient, start and bounds.</summary>
    /// <param name="path">The file, plain or gzipped.</param>
    /// <param name="parameters">Values for the parameters that the file marks with $-PARAMETER.</param>
    /// <param name="n">For a scalable problem, the size to come nearest to among those that the file lists.</param>
    /// <exception cref="InputException">A card or parameter is wrong, or the problem has general constraints or external
    /// routines.</exception>
    public static Problem Read(string path, IReadOnlyDictionary<string, double>? parameters = null, int? n = null)
    {
        var deck = Deck.Load(path);
        var given = new Parameters(parameters);
        var problem = Read(deck, given, n);
        return given.Unused.FirstOrDefault() is { } unknown
            ? throw new InputException(
                $"{path} has no parameter '{Names.Shorten(unknown)}'. Its own are: {string.Join(", ", deck.Parameters.Select(p => p.Name).DefaultIfEmpty("none"))}."
            )
            : problem;
    }

    internal static bool IsNamedBy(string path) =>
        path.EndsWith(".sif", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".sif.gz", StringComparison.OrdinalIgnoreCase);

    internal static string NameOf(string path) => Path.GetFileName(path[..path.LastIndexOf(".sif", StringComparison.OrdinalIgnoreCase)]);

    internal static Problem Read(Deck deck, Parameters parameters, int? n)
    {
        var values = Settings(deck, parameters, n);
        var model = Build(deck, values, deck.Data.Count);
        var usual = model.UsualVariable;
        var variables = model.Variables;
        if (variables.Count == 0)
            throw new InputException($"{deck.File} declares no variables.");
        double[] lower = [.. variables.Values.Select(v => v.Lower ?? usual.Lower ?? 0)];
        double[] upper = [.. variables.Values.Select(v => v.Upper ?? usual.Upper ?? 0)];
        double[] start = [.. variables.Values.Select((v, i) => Math.Min(Math.Max(v.Start ?? usual.Start ?? 0, lower[i]), upper[i]))];
        var bad = Enumerable.Range(0, start.Length).FirstOrDefault(i => !(lower[i] <= upper[i] && double.IsFinite(start[i])), -1);
        if (bad >= 0)
        {
            throw new InputException(
                $"{deck.File}: the variable '{variables.GetAt(bad).Key}' has the bounds {lower[bad]} and {upper[bad]}, and no finite start between them."
            );
        }

        var objective = new GroupObjective(model, new Definitions(deck.Elements), new Definitions(deck.Groups)).ToObjective();
        var name = IsNamedBy(deck.File) ? NameOf(deck.File) : deck.Name ?? "";
        var text = string.Concat(
            deck.Data.Concat(deck.Elements).Concat(deck.Groups).Select(card => $"{card.Code}|{card.Name}|{card.First}|{card.Expression}\n")
        );
        var changed = deck
            .Parameters.Where(p => values.GetValueOrDefault(p.Name, p.Usual) != p.Usual)
            .Select(p => FormattableString.Invariant($" {p.Name}={values[p.Name]}"));
        string[] names = [.. variables.Keys];
        var bounds = lower.Concat(upper).Any(double.IsFinite) ? Bounds.From(lower, upper) : null;
        return new Problem(name, objective.With(bounds, names: i => names[i]), [.. start])
        {
            Bounds = bounds,
            Variables = [.. names],
            Definition = $"{name}{string.Concat(changed)}, cards {Fingerprints.OfText(text)}",
        };
    }

    private static Dictionary<string, double> Settings(Deck deck, Parameters parameters, int? n)
    {
        Dictionary<string, double> values = [];
        foreach (var listed in deck.Parameters)
        {
            if (parameters.Use(listed.Name) is { } value)
            {
                values[listed.Name] =
                    !listed.IsInteger || double.IsInteger(value)
                        ? value
                        : throw new InputException($"{deck.File}: {listed.Name} must be a whole number.");
            }
        }

        if (n is null)
            return values;

        // The variables are all known once their section has been read.
        var section = deck.Data.FindIndex(card => card.Indicator is "VARIABLES" or "COLUMNS");
        var next = deck.Data.FindIndex(section + 1, card => card.Indicator is not null);
        var end = next >= 0 ? next : deck.Data.Count;
        var free = deck.Parameters.Where(p => !values.ContainsKey(p.Name));
        var nearest = ListedSizes.Nearest(free, n.Value, row => Build(deck, new(values.Concat(row)), end).Variables.Count);
        return new(values.Concat(nearest));
    }

    private static Model Build(Deck deck, Dictionary<string, double> values, int cards)
    {
        var scope = new ParameterTable(card => values.TryGetValue(card.Name, out var value) && deck.IsSetting(card) ? value : null);
        var model = new Model(scope);
        new Loops(deck.Data, scope, model).Run(cards);
        model.Finish();
        return model;
    }
}
