using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional;

/// <summary>
/// A double that knows how it depends on a model's variables; see <see cref="Objective.Differentiate"/>. One that does is valid only in
/// the call of the model that made it, and on that call's thread.
/// </summary>
public readonly partial struct Real
{
    internal readonly ReverseTape? Tape;

    /// <summary>0 for a constant; above, a node of the tape; below, a node of a term that is being recorded.</summary>
    internal readonly long Id;

    /// <summary>The value, read without telling a term's trace.</summary>
    internal readonly double Peek;

    /// <summary>The derivative in that node of the tape. A function of one node changes only this, and records nothing.</summary>
    internal readonly double Slope;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Real(ReverseTape? tape, long id, double value, double slope)
    {
        Tape = tape;
        Id = id;
        Peek = value;
        Slope = slope;
    }

    /// <summary>The number itself. Whatever is computed from it has no derivative.</summary>
    public double Value
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (Id < 0)
                Trace.Require(Tape, Id, Peek);
            return Peek;
        }
    }

    /// <summary>A constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Real(double value) => new(null, 0, value, 0);

    /// <summary>The <see cref="Value"/>.</summary>
    public static explicit operator double(Real number) => number.Value;

    /// <summary>The value without its fraction, as for an index that the data hold.</summary>
    public static explicit operator int(Real number) => (int)Truncate(number).Value;

    // The operators are written out flat, since the compiler stops inlining in a method once it has too many locals.

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, Real b)
    {
        var id = a.Id;
        var slope = a.Slope + b.Slope;
        if (id != b.Id || id < 0)
        {
            id = Joins.Add(a.Tape, id, a.Peek, a.Slope, b.Tape, b.Id, b.Peek, b.Slope);
            slope = 1;
        }

        return new Real(a.Tape ?? b.Tape, id, a.Peek + b.Peek, slope);
    }

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(Real a, double b)
    {
        var id = a.Id < 0 ? Trace.Apply(Op.Add, a.Tape, a.Id, 0, 0, null, 0, b, 0) : a.Id;
        return new Real(a.Tape, id, a.Peek + b, a.Slope);
    }

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator +(double a, Real b)
    {
        var id = b.Id < 0 ? Trace.Apply(Op.Add, null, 0, a, 0, b.Tape, b.Id, 0, 0) : b.Id;
        return new Real(b.Tape, id, a + b.Peek, b.Slope);
    }

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, Real b)
    {
        var id = a.Id;
        var slope = a.Slope - b.Slope;
        if (id != b.Id || id < 0)
        {
            id = Joins.Subtract(a.Tape, id, a.Peek, a.Slope, b.Tape, b.Id, b.Peek, b.Slope);
            slope = 1;
        }

        return new Real(a.Tape ?? b.Tape, id, a.Peek - b.Peek, slope);
    }

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a, double b)
    {
        var id = a.Id < 0 ? Trace.Apply(Op.Subtract, a.Tape, a.Id, 0, 0, null, 0, b, 0) : a.Id;
        return new Real(a.Tape, id, a.Peek - b, a.Slope);
    }

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(double a, Real b)
    {
        var id = b.Id < 0 ? Trace.Apply(Op.Subtract, null, 0, a, 0, b.Tape, b.Id, 0, 0) : b.Id;
        return new Real(b.Tape, id, a - b.Peek, -b.Slope);
    }

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(Real a, Real b)
    {
        var id = a.Id;
        var slope = a.Slope * b.Peek + b.Slope * a.Peek;
        if (id != b.Id || id < 0 || double.IsNaN(slope))
        {
            id = Joins.Multiply(a.Tape, id, a.Peek, a.Slope, b.Tape, b.Id, b.Peek, b.Slope);
            slope = 1;
        }

        return new Real(a.Tape ?? b.Tape, id, a.Peek * b.Peek, slope);
    }

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(Real a, double b)
    {
        var id = a.Id < 0 ? Trace.Apply(Op.Multiply, a.Tape, a.Id, 0, 0, null, 0, b, 0) : a.Id;
        return new Real(a.Tape, id, a.Peek * b, b == 0 ? 0 : a.Slope * b);
    }

    /// <summary>The product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator *(double a, Real b)
    {
        var id = b.Id < 0 ? Trace.Apply(Op.Multiply, null, 0, a, 0, b.Tape, b.Id, 0, 0) : b.Id;
        return new Real(b.Tape, id, a * b.Peek, a == 0 ? 0 : a * b.Slope);
    }

    /// <summary>The quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator /(Real a, Real b)
    {
        var id = a.Id;
        var slope = (a.Slope - a.Peek / b.Peek * b.Slope) / b.Peek;
        if (id != b.Id || id < 0)
        {
            id = Joins.Divide(a.Tape, id, a.Peek, a.Slope, b.Tape, b.Id, b.Peek, b.Slope);
            slope = 1;
        }

        return new Real(a.Tape ?? b.Tape, id, a.Peek / b.Peek, slope);
    }

    /// <summary>The quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator /(Real a, double b)
    {
        var id = a.Id < 0 ? Trace.Apply(Op.Divide, a.Tape, a.Id, 0, 0, null, 0, b, 0) : a.Id;
        return new Real(a.Tape, id, a.Peek / b, a.Slope / b);
    }

    /// <summary>The quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator /(double a, Real b)
    {
        var id = b.Id < 0 ? Trace.Apply(Op.Divide, null, 0, a, 0, b.Tape, b.Id, 0, 0) : b.Id;
        return new Real(b.Tape, id, a / b.Peek, -(a / b.Peek) / b.Peek * b.Slope);
    }

    /// <summary>The remainder, with the sign of <paramref name="a"/>.</summary>
    public static Real operator %(Real a, Real b) => a - Truncate(a / b) * b;

    /// <summary>The negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Real operator -(Real a) => -1.0 * a;

    /// <summary>The number itself.</summary>
    public static Real operator +(Real a) => a;

    /// <summary>One more.</summary>
    public static Real operator ++(Real a) => a + 1;

    /// <summary>One less.</summary>
    public static Real operator --(Real a) => a - 1;

    /// <summary>Compares the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <(Real a, Real b) => Tested(Op.Less, a, b, a.Peek < b.Peek);

    /// <summary>Compares the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >(Real a, Real b) => Tested(Op.Less, b, a, a.Peek > b.Peek);

    /// <summary>Compares the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator <=(Real a, Real b) => Tested(Op.LessOrEqual, a, b, a.Peek <= b.Peek);

    /// <summary>Compares the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator >=(Real a, Real b) => Tested(Op.LessOrEqual, b, a, a.Peek >= b.Peek);

    /// <summary>Compares the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator ==(Real a, Real b) => Tested(Op.Equal, a, b, a.Peek == b.Peek);

    /// <summary>Compares the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool operator !=(Real a, Real b) => Tested(Op.NotEqual, a, b, a.Peek != b.Peek);

    /// <summary>A function of this number alone, with that value and derivative. Not for one that varies by row.</summary>
    internal Real Mapped(double value, double derivative) => new(Tape, Id, value, Ops.Chain(Slope, derivative));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Traced(Op op, Real a, Real b) => Trace.Apply(op, a.Tape, a.Id, a.Peek, a.Slope, b.Tape, b.Id, b.Peek, b.Slope);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Tested(Op op, Real a, Real b, bool holds)
    {
        if ((a.Id | b.Id) < 0)
            Trace.Require(a.Id < 0 ? a.Tape : b.Tape, Traced(op, a, b), op.Apply(a.Peek, b.Peek, 0));
        return holds;
    }
}
