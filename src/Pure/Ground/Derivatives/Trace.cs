using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CgFunctional.Pure.Ground;

/// <summary>A node that must have this value in a row, for the row to take the path that was recorded.</summary>
internal readonly record struct Guard(int Node, double Value);

/// <summary>One way through a term's branches: its nodes, its guards, and its result.</summary>
internal readonly record struct TermPath(int From, int To, int FirstGuard, int LastGuard, int Result);

/// <summary>
/// A term of a sum as straight-line code, recorded by calling it on one row. Whatever the term learns of a row, by a comparison or by
/// reading a value, becomes a guard. A row that fails the guards of every path so far is recorded as another.
/// </summary>
internal sealed class Trace(ReverseTape tape)
{
    /// <summary>Every path runs on every batch, so beyond this many it is quicker to take the rows one by one.</summary>
    private const int MostPaths = 8;

    private const int MostNodes = 1 << 13;

    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> shared = [];
    private long epoch;

    public ReadOnlySpan<Node> Nodes => CollectionsMarshal.AsSpan(nodes);

    public List<TermPath> Paths { get; } = [];

    public List<Guard> Guards { get; } = [];

    /// <summary>
    /// The values from outside the term. An import names one by its B, and a dot product as many as a row has, from its B.
    /// </summary>
    public List<Real> Imports { get; } = [];

    public List<double> ImportedValues { get; } = [];

    public void Clear()
    {
        nodes.Clear();
        Paths.Clear();
        Guards.Clear();
        Imports.Clear();
        ImportedValues.Clear();
    }

    /// <summary>Records the path that a row takes. False if there are too many, or they are too long.</summary>
    public bool TryAdd<TTerm>(TTerm term, DataTable table, int row)
        where TTerm : ITerm
    {
        var from = nodes.Count;
        var guards = Guards.Count;
        shared.Clear();
        epoch += MostNodes;
        var value = term.At(new DataRow(table, row, this));
        var result = NodeOf(value.Tape, value.Id, value.Peek, value.Slope);
        Paths.Add(new TermPath(from, nodes.Count, guards, Guards.Count, result));
        return Paths.Count <= MostPaths && nodes.Count < MostNodes;
    }

    public Real Column(int entry, double value) => new(tape, Add(new Node(Op.Column, -1, -1, -1, entry, 0, false)), value, 0);

    /// <summary>A variable of the tape as a node of its own, so that nothing is computed from it outside the lanes.</summary>
    public Real Adopt(in Real variable) => new(tape, IdOf(NodeOf(tape, variable.Id, variable.Peek, 1)), variable.Peek, 0);

    public Real Dot(ReadOnlySpan<Real> coefficients, double value)
    {
        var id = Add(new Node(Op.Dot, -1, Imports.Count, -1, coefficients.Length, 0, true));
        foreach (var coefficient in coefficients)
            Import(coefficient);
        return new Real(tape, id, value, 0);
    }

    /// <summary>
    /// An operation with an operand that varies by row. It takes numbers field by field, so that callers keep theirs in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static long Apply(
        Op op,
        ReverseTape? tapeOfA,
        long a,
        double valueOfA,
        double slopeOfA,
        ReverseTape? tapeOfB,
        long b,
        double valueOfB,
        double slopeOfB
    )
    {
        var trace = (a < 0 ? tapeOfA : tapeOfB)?.Trace ?? throw new InvalidOperationException();
        var left = trace.NodeOf(tapeOfA, a, valueOfA, slopeOfA);
        var right = trace.NodeOf(tapeOfB, b, valueOfB, slopeOfB);
        var isActive = !op.IsComparison() && op != Op.Floor && (trace.nodes[left].IsActive || trace.nodes[right].IsActive);
        return trace.Add(new Node(op, left, right, -1, 0, 0, isActive));
    }

    /// <summary>Notes that the term has seen this value.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Require(ReverseTape? owner, long id, double value) =>
        owner?.Trace.Guards.Add(new Guard(owner.Trace.NodeOf(owner, id, value, 0), value));

    private int NodeOf(ReverseTape? owner, long id, double value, double slope)
    {
        if (id > 0)
        {
            Import(new Real(owner, id, value, slope));
            id = Add(new Node(Op.Import, -1, Imports.Count - 1, -1, 0, 0, true));
        }
        else if (id == 0)
        {
            // The bits tell 0 from −0.
            id = Add(new Node(Op.Constant, -1, double.IsNegative(value) ? -2 : -1, -1, value, 0, false));
        }
        else if (owner != tape || (ulong)(~id - epoch) >= MostNodes)
        {
            ReverseTape.ThrowStale();
        }

        return (int)(~id - epoch);
    }

    private void Import(in Real value)
    {
        if (value.Id != 0)
            tape.PlaceOf(value);
        Imports.Add(value);
        ImportedValues.Add(value.Peek);
    }

    private long IdOf(int node) => ~(epoch + node);

    private long Add(Node node)
    {
        if (nodes.Count >= MostNodes)
            return IdOf(0);
        if (shared.TryAdd(node, nodes.Count))
            nodes.Add(node);
        return IdOf(shared[node]);
    }
}
