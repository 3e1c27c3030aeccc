using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>
/// Evaluates an objective and, by reverse-mode differentiation, its gradient. A sum runs a batch of indices at a time, one operation
/// across the whole batch, and the reverse sweep recomputes each batch, so memory does not grow with n. One machine serves one thread.
/// </summary>
internal sealed class ObjectiveMachine(ObjectiveProgram program)
{
    private const int Batch = 256;

    private readonly Node[] nodes = program.Nodes;
    private readonly LaneMachine machine = Reserved(program.Nodes.Length);

    /// <summary>For each scope, the place in its batch that an inner sum is working for.</summary>
    private readonly int[] lanes = new int[program.Scopes.Length];

    /// <summary>The first x[i] outside 1..n that a gradient depended on. One in a branch not taken does not count.</summary>
    public (int Column, double Index)? BadIndex { get; private set; }

    /// <summary>Returns f(x), and writes the gradient unless it is empty.</summary>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Forward(0, 0, 1, x);
        if (!gradient.IsEmpty)
        {
            gradient.Clear();
            Reverse(0, program.Result, 1, 1, x, gradient);
        }

        return Values(program.Result, 1)[0];
    }

    private static LaneMachine Reserved(int nodes)
    {
        var machine = new LaneMachine(Batch);
        machine.Reserve(nodes);
        return machine;
    }

    private static bool IsEntry(double index, int length, out int entry) =>
        (uint)(entry = double.ConvertToIntegerNative<int>(index) - 1) < (uint)length && entry + 1 == index;

    private Span<double> Values(int node, int count) => machine.Values(node, count);

    private Span<double> Adjoints(int node, int count) => nodes[node].IsActive ? machine.Adjoints(node, count) : default;

    private void Forward(int scope, double firstIndex, int count, ReadOnlySpan<double> x)
    {
        foreach (var id in program.Scopes[scope].Nodes)
        {
            var node = nodes[id];
            var result = Values(id, count);
            if (node.Op == Op.Import)
                result.Fill(Values(node.A, Batch)[lanes[nodes[node.A].Scope]]);
            else if (node.Op == Op.Sum)
                ForEachLane(node, result, default, x, default);
            else if (node.Op is Op.Index or Op.Load)
                Gather(node, firstIndex, result, x);
            else
                machine.Forward(nodes, id, count);
        }
    }

    private void Gather(in Node node, double firstIndex, Span<double> result, ReadOnlySpan<double> x)
    {
        var indices = node.Op == Op.Load ? Values(node.A, result.Length) : default;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] =
                indices.IsEmpty ? firstIndex + i
                : IsEntry(indices[i], x.Length, out var entry) ? x[entry]
                : double.NaN;
        }
    }

    /// <summary>
    /// Runs a sum for each lane of its outer scope: into <paramref name="totals"/>, or backwards from <paramref name="seeds"/>.
    /// </summary>
    private void ForEachLane(in Node sum, Span<double> totals, ReadOnlySpan<double> seeds, ReadOnlySpan<double> x, Span<double> gradient)
    {
        var inner = nodes[sum.C].Scope;
        for (var lane = 0; lane < Math.Max(totals.Length, seeds.Length); lane++)
        {
            lanes[sum.Scope] = lane;
            var (first, terms) = ObjectiveProgram.Range(Values(sum.A, Batch)[lane], Values(sum.B, Batch)[lane]);
            var total = terms <= ObjectiveCompiler.MaxWork ? 0 : double.NaN;
            for (var done = 0.0; done < terms && terms <= ObjectiveCompiler.MaxWork && (seeds.IsEmpty || seeds[lane] != 0); done += Batch)
            {
                var count = (int)Math.Min(Batch, terms - done);
                Forward(inner, first + done, count, x);
                if (seeds.IsEmpty)
                    total += Reductions.Sum(Values(sum.C, count));
                else
                    Reverse(inner, sum.C, seeds[lane], count, x, gradient);
            }

            if (seeds.IsEmpty)
                totals[lane] = total;
        }
    }

    private void Reverse(int scope, int root, double seed, int count, ReadOnlySpan<double> x, Span<double> gradient)
    {
        var order = program.Scopes[scope].Nodes;
        foreach (var id in order)
            Adjoints(id, count).Clear();
        Adjoints(root, count).Fill(seed);
        for (var k = order.Count - 1; k >= 0; k--)
        {
            var node = nodes[order[k]];
            var weights = Adjoints(order[k], count);
            if (weights.IsEmpty)
                continue;
            if (node.Op == Op.Import)
                Adjoints(node.A, Batch)[lanes[nodes[node.A].Scope]] += Reductions.Sum(weights);
            else if (node.Op == Op.Sum)
                ForEachLane(node, default, weights, x, gradient);
            else if (node.Op == Op.Load)
                Scatter(node, weights, gradient);
            else
                machine.Backward(nodes, order[k], count);
        }
    }

    private void Scatter(in Node load, ReadOnlySpan<double> weights, Span<double> gradient)
    {
        var indices = Values(load.A, weights.Length);
        for (var i = 0; i < weights.Length; i++)
        {
            if (IsEntry(indices[i], gradient.Length, out var entry))
                gradient[entry] += weights[i];
            else if (weights[i] != 0)
                BadIndex ??= ((int)load.Constant, indices[i]);
        }
    }
}
