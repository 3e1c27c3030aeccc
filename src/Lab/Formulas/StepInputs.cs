using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Lab.Formulas;

/// <summary>The vectors that every vector in a rule or claim is a combination of.</summary>
internal enum Basis
{
    G,
    G0,
    D,
    Y,
    DNew,
}

/// <summary>The scalars of one step that a rule or claim can read, besides inner products.</summary>
internal enum Slot
{
    Alpha = StepInputs.Vectors * StepInputs.Vectors,
    F,
    F0,
    K,
    N,
    Beta,
    C1,
    C2,
    Lipschitz,
    Convexity,
    FirstValue,
    LeastValue,
}

/// <summary>The layout of those inputs in one array: the Gram matrix of the basis, then the slots.</summary>
internal static class StepInputs
{
    public const int Vectors = 5;
    public const int Count = (int)Slot.LeastValue + 1;

    /// <summary>With g0, d and y of each earlier step that a formula can read.</summary>
    public const int AllVectors = Vectors + EarlierVectors;

    public const int EarlierVectors = RuleContext.MostSteps * PastStep.Vectors;

    /// <summary>
    /// The length of an array that also has the earlier steps: their products, their α, f0 and β, and their share of dnew.
    /// </summary>
    public const int Extended = Weights + EarlierVectors;

    public const int Weights = EarlierScalars + EarlierVectors;

    private const int EarlierScalars = Count + AllVectors * EarlierVectors;

    /// <summary>The number of g0, d or y as it was <paramref name="lag"/> steps before the last.</summary>
    public static int Earlier(Basis vector, int lag) =>
        lag == 0 ? (int)vector : Vectors + (lag - 1) * PastStep.Vectors + (vector - Basis.G0);

    public static int Earlier(Slot slot, int lag) =>
        lag == 0
            ? (int)slot
            : EarlierScalars
                + (lag - 1) * 3
                + (
                    slot == Slot.Alpha ? 0
                    : slot == Slot.F0 ? 1
                    : 2
                );

    public static int Product(int a, int b) =>
        Math.Max(a, b) < Vectors ? Product((Basis)a, (Basis)b) : Count + Math.Min(a, b) * EarlierVectors + Math.Max(a, b) - Vectors;

    /// <summary>The two vectors of a place, if it is a product with an earlier one.</summary>
    public static (int A, int B)? Factors(int place) =>
        place is >= Count and < EarlierScalars ? ((place - Count) / EarlierVectors, Vectors + (place - Count) % EarlierVectors) : null;

    public static int Product(Basis a, Basis b) => Math.Min((int)a, (int)b) * Vectors + Math.Max((int)a, (int)b);

    public static void Fill(Span<Binary64> inputs, in Products p)
    {
        ReadOnlySpan<double> gram = [p.GG, p.GG0, p.GD, p.GY, 0, 0, p.G0G0, p.G0D, p.G0Y, 0, 0, 0, p.DD, p.DY, 0, 0, 0, 0, p.YY];
        ReadOnlySpan<double> scalars = [p.Alpha, p.F, p.F0, p.K, p.N];
        for (var i = 0; i < gram.Length; i++)
            inputs[i] = new Binary64(gram[i]);
        for (var i = 0; i < scalars.Length; i++)
            inputs[(int)Slot.Alpha + i] = new Binary64(scalars[i]);
    }

    public static Products ToProducts<T>(T[] inputs)
        where T : struct, IReal<T>
    {
        double Dot(Basis a, Basis b) => inputs[Product(a, b)].Approximation;
        double At(Slot slot) => inputs[(int)slot].Approximation;
        return new Products
        {
            GG = Dot(Basis.G, Basis.G),
            GG0 = Dot(Basis.G, Basis.G0),
            GD = Dot(Basis.G, Basis.D),
            GY = Dot(Basis.G, Basis.Y),
            G0G0 = Dot(Basis.G0, Basis.G0),
            G0D = Dot(Basis.G0, Basis.D),
            G0Y = Dot(Basis.G0, Basis.Y),
            DD = Dot(Basis.D, Basis.D),
            DY = Dot(Basis.D, Basis.Y),
            YY = Dot(Basis.Y, Basis.Y),
            Alpha = At(Slot.Alpha),
            F = At(Slot.F),
            F0 = At(Slot.F0),
            K = (int)At(Slot.K),
            N = (int)At(Slot.N),
        };
    }
}
