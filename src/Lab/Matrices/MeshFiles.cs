namespace CgFunctional.Lab.Matrices;

/// <summary>The rigid-body modes of a matrix, from a file of its mesh's coordinates and perhaps one of its unknowns.</summary>
internal static class MeshFiles
{
    /// <summary>
    /// Each row of the matrix has a number in <paramref name="unknownsPath"/>: its place among the whole mesh's, taken by node.
    /// </summary>
    public static double[][] RigidBodyModes(ArrayFiles files, int order, string coordinatesPath, string? unknownsPath, int? countFrom)
    {
        var axes = files.Coordinates(coordinatesPath);
        var dimension = axes.Length;
        double[] coordinates = [.. Enumerable.Range(0, dimension * axes[0].Length).Select(i => axes[i % dimension][i / dimension])];
        if (unknownsPath is null)
        {
            return coordinates.Length == order
                ? Preconditioners.RigidBodyModes(coordinates, dimension)
                : throw new InputException(
                    $"{coordinatesPath} has {coordinates.Length:N0} coordinates, but the matrix has {order:N0} rows. If supports were removed, list the unknowns that are left in --unknowns."
                );
        }

        var places = Places(files.Vector(unknownsPath, order), unknownsPath, coordinates.Length, countFrom);
        return Preconditioners.RigidBodyModes(coordinates, dimension, places.Select(place => Math.DivRem(place, dimension)));
    }

    /// <summary>The places, counted from 0.</summary>
    private static int[] Places(double[] numbers, string path, int whole, int? countFrom)
    {
        HashSet<double> seen = [];
        foreach (var number in numbers)
        {
            if (!(number >= 0 && number <= whole && double.IsInteger(number)))
                throw new InputException($"{path}: {number} is not one of the mesh's {whole:N0} unknowns.");
            if (!seen.Add(number))
                throw new InputException($"{path} lists the unknown {number} twice.");
        }

        var first = countFrom ?? FirstNumber(path, seen, whole);
        var outside = first == 0 ? whole : 0;
        return seen.Contains(outside)
            ? throw new InputException($"{path}: {outside} is not one of the mesh's {whole:N0} unknowns, counted from {first}.")
            : [.. numbers.Select(number => (int)number - first)];
    }

    private static int FirstNumber(string path, HashSet<double> numbers, int whole)
    {
        if (numbers.Contains(0))
            return 0;
        return numbers.Contains(whole)
            ? 1
            : throw new InputException(
                $"The unknowns in {path} could count from 0, as in NumPy, or from 1, as in MATLAB. Say which with --count-from."
            );
    }
}
