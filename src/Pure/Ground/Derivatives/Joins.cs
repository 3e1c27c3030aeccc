using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// Records an operation on the numbers x and y, of different nodes, and returns its own node. The numbers come field by field, so that
/// the model's code keeps them in registers.
/// </summary>
internal static class Joins
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Add(
        ReverseTape? tapeOfA,
        long a,
        double x,
        double slopeOfA,
        ReverseTape? tapeOfB,
        long b,
        double y,
        double slopeOfB
    ) =>
        (a | b) < 0
            ? Trace.Apply(Op.Add, tapeOfA, a, x, slopeOfA, tapeOfB, b, y, slopeOfB)
            : ReverseTape.Record(tapeOfA, a, slopeOfA, tapeOfB, b, slopeOfB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Subtract(
        ReverseTape? tapeOfA,
        long a,
        double x,
        double slopeOfA,
        ReverseTape? tapeOfB,
        long b,
        double y,
        double slopeOfB
    ) =>
        (a | b) < 0
            ? Trace.Apply(Op.Subtract, tapeOfA, a, x, slopeOfA, tapeOfB, b, y, slopeOfB)
            : ReverseTape.Record(tapeOfA, a, slopeOfA, tapeOfB, b, -slopeOfB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Multiply(
        ReverseTape? tapeOfA,
        long a,
        double x,
        double slopeOfA,
        ReverseTape? tapeOfB,
        long b,
        double y,
        double slopeOfB
    ) =>
        (a | b) < 0
            ? Trace.Apply(Op.Multiply, tapeOfA, a, x, slopeOfA, tapeOfB, b, y, slopeOfB)
            : ReverseTape.Record(tapeOfA, a, y == 0 ? 0 : slopeOfA * y, tapeOfB, b, x == 0 ? 0 : slopeOfB * x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Divide(
        ReverseTape? tapeOfA,
        long a,
        double x,
        double slopeOfA,
        ReverseTape? tapeOfB,
        long b,
        double y,
        double slopeOfB
    ) =>
        (a | b) < 0
            ? Trace.Apply(Op.Divide, tapeOfA, a, x, slopeOfA, tapeOfB, b, y, slopeOfB)
            : ReverseTape.Record(tapeOfA, a, slopeOfA / y, tapeOfB, b, -(x / y) / y * slopeOfB);
}
