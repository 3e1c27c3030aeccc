namespace CgFunctional.Lab.Files;

/// <summary>The rigid-body modes of a matrix, from a file of its mesh's coordinates and perhaps one of its unknowns.</summary>
internal static class MeshFiles
{
    /// <summary>Each row of the matrix has a number in <paramref name="unknownsPath"/>: its place among the whole mesh's, taken by node.</summary>
    public static double[][] RigidBodyModes(LinearOperator matrix, string coordinatesPath, string? unknownsPath)
    {
        var axes = MatrixMarket.ReadCoordinates(coordinatesPath);
        var dimension = axes.Length;
        double[] coordinates = [.. Enumerable.Range(0, dimension * axes[0].Length).Select(i => axes[i % dimension][i / dimension])];
        if (unknownsPath is null)
        {
            return coordinates.Length == matrix.Order
                ? Preconditioners.RigidBodyModes(coordinates, dimension)
                : throw new InputException(
                    $"{coordinatesPath} has {coordinates.Length:N0} coordinates, but the matrix has {matrix.Order:N0} rows. If supports were removed, list the unknowns that are left in --unknowns."
                );
        }

        var numbers = ReadUnknowns(unknownsPath, matrix.Order, coordinates.Length);
        double[][] CountedFrom(int first) =>
            Preconditioners.RigidBodyModes(coordinates, dimension, numbers.Select(number => Math.DivRem(number - first, dimension)));
        if (numbers.Contains(0))
            return CountedFrom(0);
        var fromOne = CountedFrom(1);
        return numbers.Contains(coordinates.Length) ? fromOne : MoreRigid(matrix, fromOne, CountedFrom(0));
    }

    private static int[] ReadUnknowns(string path, int order, int whole)
    {
        var numbers = MatrixMarket.ReadVector(path, order);
        var most = numbers.Contains(0) ? whole - 1 : whole;
        HashSet<double> seen = [];
        foreach (var number in numbers)
        {
            if (!(number >= 0 && number <= most && double.IsInteger(number)))
                throw new InputException($"{path}: {number} is not one of the mesh's {whole:N0} unknowns, counted from 0 or from 1.");
            if (!seen.Add(number))
                throw new InputException($"{path} lists the unknown {number} twice.");
        }

        return [.. numbers.Select(number => (int)number)];
    }

    /// <summary>
    /// Numbers that could count from 0 or from 1 are put to the matrix. Counted wrongly, a rotation becomes a shear, which needs forces on
    /// the free surface. Where that shows nothing, the first modes stand.
    /// </summary>
    private static double[][] MoreRigid(LinearOperator matrix, double[][] first, double[][] second)
    {
        var firstForces = Forces(matrix, first);
        var secondForces = Forces(matrix, second);
        var rounding = 1e-6 * Math.Max(firstForces.Max(), secondForces.Max());
        int RowsAtRest(double[] forces, double[] others) => forces.Where((force, row) => others[row] > rounding + 1000 * force).Count();
        return RowsAtRest(secondForces, firstForces) > RowsAtRest(firstForces, secondForces) ? second : first;
    }

    private static double[] Forces(LinearOperator matrix, double[][] modes)
    {
        var products = Array.ConvertAll(modes, mode => matrix.Multiply(mode));
        return [.. Enumerable.Range(0, matrix.Order).Select(row => products.Sum(product => Math.Abs(product[row])))];
    }
}
