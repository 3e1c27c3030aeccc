using CgFunctional.Pure.Ground;

namespace CgFunctional.Lab.Formulas;

/// <summary>
/// An operation on earlier results, by number. An input's <paramref name="Constant"/> is its place in <see cref="StepInputs"/>.
/// </summary>
internal readonly record struct Instruction(Op Op, int A, int B, int C, double Constant);

/// <summary>A rule or claim as straight-line scalar code. Immutable.</summary>
internal sealed class Tape(Instruction[] instructions)
{
    public int Length => instructions.Length;

    /// <summary>The places that it reads beyond those of one step.</summary>
    public int[] Recalled { get; } =
    [.. instructions.Where(i => i is { Op: Op.Input, Constant: >= StepInputs.Count }).Select(i => (int)i.Constant)];

    public bool Reads(Slot slot) => instructions.Any(i => i.Op == Op.Input && i.Constant == (int)slot);

    /// <summary>Computes every result. <paramref name="before"/> holds those of the previous step, and is empty at the first.</summary>
    public void Run<T>(ReadOnlySpan<T> inputs, ReadOnlySpan<T> before, Span<T> results)
        where T : struct, IReal<T>
    {
        for (var i = 0; i < instructions.Length; i++)
        {
            var (op, a, b, c, constant) = instructions[i];
            results[i] = op switch
            {
                Op.Constant => T.From(constant),
                Op.Input => inputs[(int)constant],
                Op.Add => results[a] + results[b],
                Op.Multiply => results[a] * results[b],
                Op.Subtract => results[a] - results[b],
                Op.Divide => results[a] / results[b],
                Op.Total or Op.Least when before.IsEmpty => results[a],
                Op.Total => before[i] + results[a],
                Op.Least => T.Apply(Op.Min, before[i], results[a]),
                Op.Previous => before.IsEmpty ? T.From(double.NaN) : before[a],
                _ => T.Apply(op, Operand<T>(results, a), Operand<T>(results, b), Operand<T>(results, c)),
            };
        }
    }

    /// <summary>The places in <see cref="StepInputs"/> that a result depends on; −1 stands for earlier steps.</summary>
    public HashSet<int> InputsOf(int result)
    {
        HashSet<int> needed = [result];
        HashSet<int> inputs = [];
        for (var i = result; i >= 0; i--)
        {
            if (!needed.Contains(i))
                continue;
            var (op, a, b, c, constant) = instructions[i];
            needed.UnionWith([a, b, c]);
            if (op is Op.Input or Op.Total or Op.Least or Op.Previous)
                inputs.Add(op == Op.Input ? (int)constant : -1);
        }

        return inputs;
    }

    /// <summary>Whether multiplying a result out gives a single term, in which nothing can cancel.</summary>
    public bool IsOneTerm(int result) =>
        instructions[result] switch
        {
            { Op: Op.Add or Op.Subtract or Op.Min or Op.Max or Op.If } => false,
            { Op: Op.Multiply, A: var a, B: var b } => IsOneTerm(a) && (a == b || IsOneTerm(b)),
            { Op: Op.Divide or Op.Negate or Op.Abs, A: var a } => IsOneTerm(a),
            _ => true,
        };

    /// <summary>What each result would be if none of its terms cancelled, given the same of the inputs.</summary>
    public void Measure(ReadOnlySpan<Binary64> results, ReadOnlySpan<double> inputSizes, Span<double> sizes)
    {
        for (var i = 0; i < instructions.Length; i++)
        {
            var (op, a, b, c, constant) = instructions[i];
            sizes[i] = op switch
            {
                Op.Input => inputSizes[(int)constant],
                Op.Add or Op.Subtract => sizes[a] + sizes[b],
                Op.Multiply => sizes[a] * sizes[b],
                Op.Divide => sizes[a] / Math.Abs(results[b].Approximation),
                Op.Negate or Op.Abs => sizes[a],
                Op.Min or Op.Max => sizes[results[i] == results[a] ? a : b],
                Op.If => sizes[results[a].Approximation == 1 ? b : c],
                _ => Math.Abs(results[i].Approximation),
            };
        }
    }

    /// <summary>An operand that an operation does not have is numbered −1.</summary>
    private static T Operand<T>(ReadOnlySpan<T> results, int number)
        where T : struct => number < 0 ? default : results[number];
}
