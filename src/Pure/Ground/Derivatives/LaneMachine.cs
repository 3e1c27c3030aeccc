using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CgFunctional.Pure.Ground;

/// <summary>
/// Runs one operation at a time across a batch of lanes, forwards for values and backwards for adjoints. Formulas, sums over data and
/// fits all drive it. A lane has the bits that <see cref="Ops"/> gives one number. One machine serves one thread.
/// </summary>
internal sealed class LaneMachine(int batch)
{
    private double[] store = [];
    private int origin;
    private int capacity;

    private interface IFunction
    {
        static abstract T Of<T>(T a, T b)
            where T : struct, IRegister<T>;
    }

    /// <summary>Makes room for the registers of so many nodes. Their contents are then arbitrary.</summary>
    public unsafe void Reserve(int nodes)
    {
        if (nodes <= capacity)
            return;

        // A register that straddles cache lines is slower, so the store is pinned and aligned.
        store = GC.AllocateArray<double>((2 * nodes + 1) * batch + Lanes.Count, pinned: true);
        capacity = nodes;
        origin = (int)(-(long)Unsafe.AsPointer(ref store[0]) & 63) / sizeof(double);
    }

    public Span<double> Values(int node, int count) => store.AsSpan(origin + (2 * node + 1) * batch, count);

    public Span<double> Adjoints(int node, int count) => store.AsSpan(origin + (2 * node + 2) * batch, count);

    public void Forward(ReadOnlySpan<Node> nodes, int id, int count)
    {
        if (Vector512.IsHardwareAccelerated)
            Forward<Wide>(nodes[id], Values(id, count));
        else
            Forward<Native>(nodes[id], Values(id, count));
    }

    /// <summary>Adds a node's share to the adjoints of its active operands.</summary>
    public void Backward(ReadOnlySpan<Node> nodes, int id, int count)
    {
        if (Vector512.IsHardwareAccelerated)
            Backward<Wide>(nodes, id, count);
        else
            Backward<Native>(nodes, id, count);
    }

    /// <summary>Adds to a register.</summary>
    public static void Accumulate(ReadOnlySpan<double> terms, Span<double> register) => Map<Native, Sum>(register, terms, register);

    /// <summary>Arithmetic runs on to the end of its last register, which lies within the batch.</summary>
    private static void Map<T, TFunction>(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
        where T : struct, IRegister<T>
        where TFunction : IFunction
    {
        for (var i = 0; i < result.Length; i += T.Width)
            TFunction.Of(T.Load(a, i), T.Load(b, i)).Store(result, i);
    }

    /// <summary>A register with any lane outside the function's ordinary range is done lane by lane.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Map<T, TFunction>(Op op, ReadOnlySpan<double> a, Span<double> result, double least, double most)
        where T : struct, IRegister<T>
        where TFunction : IFunction
    {
        for (var i = 0; i < result.Length; i += T.Width)
        {
            if (i + T.Width <= result.Length && T.AllWithin(T.Load(a, i), least, most))
            {
                var x = T.Load(a, i);
                TFunction.Of(x, x).Store(result, i);
                continue;
            }

            for (var lane = i; lane < Math.Min(i + T.Width, result.Length); lane++)
                result[lane] = op.Apply(a[lane], 0, 0);
        }
    }

    /// <summary>to ← to + weights·slope(a, b).</summary>
    private static void Pass<T, TSlope>(ReadOnlySpan<double> weights, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> to)
        where T : struct, IRegister<T>
        where TSlope : IFunction
    {
        for (var i = 0; i < to.Length; i += T.Width)
            (T.Load(to, i) + T.Chain(T.Load(weights, i), TSlope.Of(T.Load(a, i), T.Load(b, i)))).Store(to, i);
    }

    private void Forward<T>(in Node node, Span<double> result)
        where T : struct, IRegister<T>
    {
        var count = result.Length;
        Span<double> a = Values(Math.Max(node.A, 0), count);
        Span<double> b = Values(Math.Max(node.B, 0), count);
        switch (node.Op)
        {
            case Op.Constant:
                result.Fill(node.Constant);
                break;
            case Op.Add:
                Map<T, Sum>(a, b, result);
                break;
            case Op.Subtract:
                Map<T, Difference>(a, b, result);
                break;
            case Op.Multiply:
                Map<T, Product>(a, b, result);
                break;
            case Op.Divide:
                Map<T, Quotient>(a, b, result);
                break;
            case Op.Negate:
                Map<T, Negative>(a, a, result);
                break;
            case Op.Sqrt:
                TensorPrimitives.Sqrt(a, result);
                break;
            case Op.Abs:
                TensorPrimitives.Abs(a, result);
                break;
            case Op.Exp:
                Map<T, Exponential>(Op.Exp, a, result, -LaneFunctions.ExpLimit, LaneFunctions.ExpLimit);
                break;
            case Op.Log:
                Map<T, Logarithm>(Op.Log, a, result, LaneFunctions.LeastNormal, LaneFunctions.LogLimit);
                break;
            case Op.LogP1:
                Map<T, ShiftedLogarithm>(Op.LogP1, a, result, Math.BitIncrement(-1.0), LaneFunctions.LogLimit);
                break;
            case Op.Sin or Op.Cos:
                Circular<T>(node.Op, a, result);
                break;
            default:
                var c = Values(Math.Max(node.C, 0), count);
                for (var i = 0; i < count; i++)
                    result[i] = node.Op.Apply(a[i], b[i], c[i]);
                break;
        }
    }

    private static void Circular<T>(Op op, ReadOnlySpan<double> a, Span<double> result)
        where T : struct, IRegister<T>
    {
        if (op == Op.Sin)
            Map<T, Sine>(op, a, result, -LaneFunctions.AngleLimit, LaneFunctions.AngleLimit);
        else
            Map<T, Cosine>(op, a, result, -LaneFunctions.AngleLimit, LaneFunctions.AngleLimit);
    }

    private void Backward<T>(ReadOnlySpan<Node> nodes, int id, int count)
        where T : struct, IRegister<T>
    {
        ref readonly var node = ref nodes[id];
        var (first, second) = node.Op == Op.If ? (node.B, node.C) : (node.A, node.B);
        Span<double> weights = Adjoints(id, count);
        Span<double> result = Values(id, count);
        Span<double> spare = store.AsSpan(origin, count);
        Span<double> a = Values(node.A, count);
        Span<double> b = Values(Math.Max(node.B, 0), count);
        var toA = nodes[first].IsActive ? Adjoints(first, count) : default;
        var toB = second >= 0 && nodes[second].IsActive ? Adjoints(second, count) : default;
        switch (node.Op)
        {
            case Op.Add:
                Map<T, Sum>(toA, weights, toA);
                Map<T, Sum>(toB, weights, toB);
                break;
            case Op.Subtract:
                Map<T, Sum>(toA, weights, toA);
                Map<T, Difference>(toB, weights, toB);
                break;
            case Op.Negate:
                Map<T, Difference>(toA, weights, toA);
                break;
            case Op.Multiply:
                Pass<T, First>(weights, b, b, toA);
                Pass<T, First>(weights, a, a, toB);
                break;
            case Op.Divide:
                Pass<T, Reciprocal>(weights, b, b, toA);
                Pass<T, NegativeQuotient>(weights, result, b, toB);
                break;
            case Op.Exp:
                Pass<T, First>(weights, result, result, toA);
                break;
            case Op.Log:
                Pass<T, Reciprocal>(weights, a, a, toA);
                break;
            case Op.LogP1:
                Pass<T, ShiftedReciprocal>(weights, a, a, toA);
                break;
            case Op.Sqrt:
                Pass<T, HalfReciprocal>(weights, result, result, toA);
                break;
            case Op.Sin:
                Circular<T>(Op.Cos, a, spare);
                Pass<T, First>(weights, spare, spare, toA);
                break;
            case Op.Cos:
                Circular<T>(Op.Sin, a, spare);
                Pass<T, Negative>(weights, spare, spare, toA);
                break;
            default:
                PassOneByOne(node.Op, weights, a, b, result, toA, toB);
                break;
        }
    }

    /// <summary>For an operation that has no form in registers. The adjoints of an operand that is not active are empty.</summary>
    private static void PassOneByOne(
        Op op,
        Span<double> weights,
        Span<double> a,
        Span<double> b,
        Span<double> result,
        Span<double> toA,
        Span<double> toB
    )
    {
        for (var i = 0; i < weights.Length; i++)
        {
            var (byA, byB) = op switch
            {
                _ when weights[i] == 0 => (0, 0),
                Op.If => (a[i], 1 - a[i]),
                Op.Power when toB.IsEmpty => (Ops.PowerSlope(a[i], b[i], result[i]), 0),
                _ => op.Partials(a[i], b[i], result[i]),
            };
            if (!toA.IsEmpty)
                toA[i] += Ops.Chain(weights[i], byA);
            if (!toB.IsEmpty)
                toB[i] += Ops.Chain(weights[i], byB);
        }
    }

    private readonly struct First : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => a;
    }

    private readonly struct Negative : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => a ^ T.Of(-0.0);
    }

    private readonly struct Sum : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => a + b;
    }

    private readonly struct Difference : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => a - b;
    }

    private readonly struct Product : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => a * b;
    }

    private readonly struct Quotient : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => a / b;
    }

    private readonly struct NegativeQuotient : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => (a ^ T.Of(-0.0)) / b;
    }

    private readonly struct Reciprocal : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => T.Of(1) / a;
    }

    private readonly struct HalfReciprocal : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => T.Of(0.5) / a;
    }

    private readonly struct ShiftedReciprocal : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => T.Of(1) / (T.Of(1) + a);
    }

    private readonly struct Exponential : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => LaneFunctions.Exp(a);
    }

    private readonly struct Logarithm : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => LaneFunctions.Log(a);
    }

    private readonly struct ShiftedLogarithm : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => LaneFunctions.LogP1(a);
    }

    private readonly struct Sine : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => LaneFunctions.Sin(a, 0);
    }

    private readonly struct Cosine : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Of<T>(T a, T b)
            where T : struct, IRegister<T> => LaneFunctions.Sin(a, 1);
    }
}
