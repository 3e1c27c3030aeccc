using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>The operations that run once for each index of a sum, in order; scope 0 runs once.</summary>
internal sealed class Scope(int depth)
{
    public int Depth { get; } = depth;

    public List<int> Nodes { get; } = [];

    /// <summary>The enclosing scopes whose values it needs.</summary>
    public HashSet<int> Needs { get; } = [];
}

/// <summary>A compiled objective.</summary>
internal sealed record ObjectiveProgram(Node[] Nodes, Scope[] Scopes, int Result)
{
    /// <summary>The first index and the number of terms of a sum with these bounds, which are rounded inwards.</summary>
    public static (double First, double Count) Range(double from, double to) =>
        (Math.Ceiling(from), Math.Max(0, Math.Floor(to) - Math.Ceiling(from) + 1));

    /// <summary>The operations in one evaluation. Inner ranges are sampled at the first, middle and last outer index.</summary>
    public double EstimateWork() => Work(0, new double[Nodes.Length], 0);

    private double Work(int scope, double[] values, double index)
    {
        double work = Scopes[scope].Nodes.Count;
        foreach (var id in Scopes[scope].Nodes)
        {
            var node = Nodes[id];
            double At(int operand) => operand < 0 ? 0 : values[operand];
            values[id] = node.Op switch
            {
                Op.Constant => node.Constant,
                Op.Index => index,
                Op.Import => values[node.A],
                Op.Load or Op.Sum => double.NaN,
                _ => node.Op.Apply(At(node.A), At(node.B), At(node.C)),
            };
            if (node.Op == Op.Sum && Range(values[node.A], values[node.B]) is (var first, var count and not 0))
            {
                work +=
                    count
                    * new[] { first, first + Math.Floor(count / 2), first + count - 1 }.Average(i => Work(Nodes[node.C].Scope, values, i));
            }
        }

        return work;
    }
}
