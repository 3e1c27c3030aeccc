using System.Runtime.CompilerServices;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>
/// f = Σ g(a·x + Σ w·element − b)/scale + x·H·x/2, and its gradient by the chain rule. One array holds x, the elements' results, the
/// groups' arguments and their results. Any number of threads may call it.
/// </summary>
internal sealed class GroupObjective
{
    private readonly int n;
    private readonly int firstArgument;
    private readonly int size;
    private readonly Batch[] elementBatches;
    private readonly Batch[] groupBatches;
    private readonly Term[] terms;

    /// <summary>Each term's argument is a weighted sum of places in the array.</summary>
    private readonly (int Place, double Weight)[] entries;
    private readonly (int Row, int Column, double Value)[] quadratic;
    private Scratch? spare;

    public GroupObjective(Model model, Definitions ofElements, Definitions ofGroups)
    {
        var groups = model.Groups.ToList();
        var places = new Dictionary<Use, int>();
        n = model.Variables.Count;
        size = model.Variables.Count;
        quadratic = [.. model.Quadratic];
        elementBatches = Lay(
            groups.SelectMany(group => group.Elements).Select(use => use.Element).Distinct(),
            element => element.Variables,
            ofElements,
            places,
            ref size
        );
        firstArgument = size;
        size += groups.Count;
        var arguments = groups.Index().ToDictionary(group => group.Item, group => firstArgument + group.Index);
        groupBatches = Lay(groups.Where(group => group.Type is not null), group => [arguments[group]], ofGroups, places, ref size);
        entries = [.. groups.SelectMany(group => group.Linear.Concat(group.Elements.Select(use => (places[use.Element], use.Weight))))];
        var end = 0;
        terms =
        [
            .. groups.Select(group => new Term(
                end += group.Linear.Count + group.Elements.Count,
                places.GetValueOrDefault(group, -1),
                group.Constant ?? model.UsualConstant,
                1 / group.Scale
            )),
        ];
    }

    public Objective ToObjective() => Objective.From(Evaluate, x => Evaluate(x, default), (x, gradient) => Evaluate(x, gradient));

    private static Batch[] Lay<T>(
        IEnumerable<T> uses,
        Func<T, int[]> inputs,
        Definitions definitions,
        Dictionary<Use, int> places,
        ref int size
    )
        where T : Use
    {
        List<Batch> batches = [];
        foreach (var alike in uses.GroupBy(use => use.Type))
        {
            var type = alike.Key ?? throw alike.First().Declaration.Error($"'{alike.First().Name}' has no type.");
            foreach (var (index, use) in alike.Index())
            {
                if (
                    inputs(use).Length != type.Variables.Count
                    || inputs(use) is []
                    || inputs(use).Contains(-1)
                    || use.Parameters.Length != type.Parameters.Count
                    || use.Parameters.Any(double.IsNaN)
                )
                {
                    throw use.Declaration.Error($"'{use.Name}' is not given all the variables and parameters of its type '{type.Name}'.");
                }

                places[use] = size + index * (1 + type.Variables.Count);
            }

            batches.Add(
                new Batch(
                    new FunctionBody(type, definitions),
                    [.. alike.SelectMany(inputs)],
                    [.. alike.SelectMany(use => use.Parameters)],
                    size
                )
            );
            size = batches[^1].End;
        }

        return [.. batches];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (x.Length != n)
            throw new ArgumentException($"The problem has {n} variables, but x has {x.Length}.", nameof(x));
        var scratch = Interlocked.Exchange(ref spare, null) ?? new Scratch(new double[size], new double[firstArgument]);
        var work = scratch.Work;
        var value = 0.0;
        x.CopyTo(work);
        foreach (var batch in elementBatches)
            batch.Run(work, !gradient.IsEmpty);
        for (int i = 0, k = 0; i < terms.Length; i++)
        {
            var sum = -terms[i].Constant;
            for (var end = terms[i].End; k < end; k++)
                sum += entries[k].Weight * work[entries[k].Place];
            work[firstArgument + i] = sum;
        }

        foreach (var batch in groupBatches)
            batch.Run(work, !gradient.IsEmpty);
        for (var i = 0; i < terms.Length; i++)
            value += terms[i].Weight * work[terms[i].Result < 0 ? firstArgument + i : terms[i].Result];
        foreach (var (row, column, entry) in quadratic)
            value += (row == column ? 0.5 : 1) * entry * x[row] * x[column];
        if (!gradient.IsEmpty)
            Differentiate(scratch).CopyTo(gradient);
        spare = scratch;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<double> Differentiate(Scratch scratch)
    {
        var (work, adjoints) = scratch;
        Array.Clear(adjoints);
        for (int i = 0, k = 0; i < terms.Length; i++)
        {
            var slope = terms[i].Weight * (terms[i].Result < 0 ? 1 : work[terms[i].Result + 1]);
            for (var end = terms[i].End; k < end; k++)
                adjoints[entries[k].Place] += slope * entries[k].Weight;
        }

        foreach (var batch in elementBatches)
        {
            var inputs = batch.Inputs;
            var width = batch.Width;
            for (int k = 0, place = batch.Output; k < inputs.Length; place += 1 + width)
            {
                var slope = adjoints[place];
                for (var j = 1; j <= width; j++)
                    adjoints[inputs[k++]] += slope * work[place + j];
            }
        }

        foreach (var (row, column, entry) in quadratic)
        {
            adjoints[row] += entry * work[column];
            adjoints[column] += row == column ? 0 : entry * work[row];
        }

        return adjoints.AsSpan(0, n);
    }

    /// <summary>A group: where its entries end, the place of its result or −1 if it is trivial, its b, and 1/scale.</summary>
    private readonly record struct Term(int End, int Result, double Constant, double Weight);

    private sealed record Scratch(double[] Work, double[] Adjoints);
}
