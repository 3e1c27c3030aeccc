namespace CgFunctional.Pure.Linear;

/// <summary>Builds multigrid for a matrix, in the numbering that solves use.</summary>
internal static class Multigrid
{
    /// <summary>With the caller's modes, or else with a constant in each component.</summary>
    public static Preconditioner Build(LinearOperator matrix, Survey survey, double[][]? given, int threads)
    {
        var numbering = matrix.Renumbered.Numbering;
        var renumbered = survey.Entries.Renumbered(numbering.Places(matrix.Order));
        var hierarchy = new Hierarchy(
            renumbered,
            unit => given is null ? TranslationsOf(unit, survey, numbering, threads) : ModesOf(given, survey, numbering),
            threads
        );
        return new Preconditioner("amg", matrix.Order, (input, output) => Cycle(hierarchy, numbering, input, output))
        {
            Renumbered = (numbering.Rows, (input, output, count) => hierarchy.Cycle(input, output, count)),
            Levels = [.. hierarchy.Orders],
            Bytes = hierarchy.Bytes,
            Remedy = Remedy(survey, hasModes: given is not null),
        };
    }

    /// <summary>The translations and rotations of nodes with 2 or 3 coordinates each.</summary>
    public static double[][] RigidBodyModes(double[] coordinates, int dimension)
    {
        double[] Mode(Func<int, int, double> entry) => [.. coordinates.Select((_, i) => entry(i % dimension, i - i % dimension))];
        return
        [
            .. Enumerable.Range(0, dimension).Select(axis => Mode((along, _) => along == axis ? 1 : 0)),
            .. from a in Enumerable.Range(0, dimension)
            from b in Enumerable.Range(0, a)
            select Mode(
                (along, node) =>
                    along == a ? coordinates[node + b] - coordinates[b]
                    : along == b ? coordinates[a] - coordinates[node + a]
                    : 0
            ),
        ];
    }

    private static Modes ModesOf(double[][] given, Survey survey, Numbering numbering) =>
        new([.. given.Select(numbering.Inward)], Nodes: InPlaces(numbering, survey.Entries.Order, row => row / survey.BlockSize));

    private static Translations TranslationsOf(SparseRows unit, Survey survey, Numbering numbering, int threads)
    {
        var components = survey.HasHiddenComponents()
            ? Components.Of(unit, new Assembler(threads))
            : InPlaces(numbering, unit.Order, row => row % survey.BlockSize);
        return new Translations(InPlaces(numbering, unit.Order, survey.Smoothest), components);
    }

    /// <summary>What would help, should the cycle converge badly.</summary>
    private static string Remedy(Survey survey, bool hasModes)
    {
        if (hasModes)
            return "Check that the modes or coordinates are in the order of the unknowns, or try ic. A nearly incompressible or very thin body is slow in any case.";
        if (survey.BlockSize > 1 || survey.HasHiddenComponents())
            return "For an elastic body, give its coordinates or its rigid-body modes. Otherwise give the vectors of least energy as modes, or try ic.";
        return "Give the vectors of least energy as modes, or try ic.";
    }

    private static void Cycle(Hierarchy hierarchy, Numbering numbering, ReadOnlySpan<double> input, Span<double> output)
    {
        hierarchy.Cycle(numbering.Rows is null ? input : numbering.Inward([.. input]), output, threads: 1);
        if (numbering.Rows is not null)
            numbering.Outward([.. output]).CopyTo(output);
    }

    /// <summary>A function of the caller's rows, at each place.</summary>
    private static T[] InPlaces<T>(Numbering numbering, int order, Func<int, T> ofRow)
    {
        var values = new T[order];
        for (var place = 0; place < order; place++)
            values[place] = ofRow(numbering.Row(place));
        return values;
    }
}
