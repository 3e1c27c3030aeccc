using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Claims;

/// <summary>A rule in some precision: sets β among a step's inputs, and returns the coefficients of g, d and y.</summary>
internal delegate (T G, T D, T Y) Turn<T>(T[] inputs);

/// <summary>A point with its value and gradient.</summary>
internal readonly record struct Triple<T>(T[] X, T Value, T[] Gradient);

/// <summary>What a claim calls L, m and fmin. The last two are NaN for a function that has none.</summary>
internal readonly record struct Constants<T>(T Lipschitz, T Convexity, T LeastValue);

/// <summary>
/// A run of a rule through points that the caller gives, with no restart or safeguard, evaluating a statement at each step.
/// The search runs it in doubles and the replay in high precision, so the two cannot mean different things by a claim.
/// </summary>
internal class Walk<T>
    where T : struct, IReal<T>
{
    private readonly Hypothesis hypothesis;
    private readonly Statement statement;
    private readonly Turn<T> turn;
    private readonly T[][] vectors;
    private readonly T[] inputs = new T[StepInputs.Count];
    private T[] earlierResults;

    public Walk(Triple<T> start, Constants<T> constants, Hypothesis hypothesis, Statement statement, Turn<T> turn)
    {
        (this.hypothesis, this.statement, this.turn) = (hypothesis, statement, turn);
        var n = start.X.Length;
        vectors = [[.. start.Gradient], new T[n], new T[n], new T[n], new T[n]];
        (X, Results, earlierResults) = ([.. start.X], new T[statement.Tape.Length], new T[statement.Tape.Length]);
        for (var i = 0; i < n; i++)
            this[Basis.DNew][i] = T.From(0) - start.Gradient[i];
        this[Slot.F] = this[Slot.FirstValue] = start.Value;
        (this[Slot.N], this[Slot.C1], this[Slot.C2]) = (T.From(n), T.From(hypothesis.C1), T.From(hypothesis.C2));
        (this[Slot.Lipschitz], this[Slot.Convexity], this[Slot.LeastValue]) = constants;
        MeasureProducts(Basis.G);
    }

    public T[] X { get; }

    /// <summary>The statement's results at the last step.</summary>
    public T[] Results { get; private set; }

    public int Steps { get; private set; }

    /// <summary>The coefficients of the last new direction.</summary>
    public (T G, T D, T Y) Mix { get; private set; }

    /// <summary>The slope of the line that the next step follows.</summary>
    public T Slope => Dot(Basis.G, Basis.DNew);

    public Triple<T> Here => new([.. X], this[Slot.F], [.. this[Basis.G]]);

    /// <summary>The rule or the statement has no value at the last step, though it has all the earlier steps that it reads.</summary>
    public bool IsUndefined =>
        !double.IsFinite(Mix.G.Approximation + Mix.D.Approximation + Mix.Y.Approximation)
        || Steps > statement.Lookback && statement.Conditions.Any(IsUndefinedAt);

    public T[] this[Basis vector] => vectors[(int)vector];

    public T this[Slot slot]
    {
        get => inputs[(int)slot];
        private set => inputs[(int)slot] = value;
    }

    public static T Dot(T[] a, T[] b)
    {
        var sum = a[0] * b[0];
        for (var i = 1; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public T Dot(Basis a, Basis b) => inputs[StepInputs.Product(a, b)];

    public double Length(Basis vector) => Math.Sqrt(Dot(vector, vector).Approximation);

    /// <summary>Steps to a point that has this value and gradient, and returns whether the step certainly met the hypothesis.</summary>
    public bool Arrive(T alpha, T value, T[] gradient)
    {
        T[] g = this[Basis.G], g0 = this[Basis.G0], d = this[Basis.D], y = this[Basis.Y], next = this[Basis.DNew];
        var admitted = hypothesis.Admits(alpha, this[Slot.F], Slope, value, Dot(gradient, next));
        for (var i = 0; i < X.Length; i++)
            (X[i], g0[i], g[i], d[i], y[i]) = (X[i] + alpha * next[i], g[i], gradient[i], next[i], gradient[i] - g[i]);
        (this[Slot.Alpha], this[Slot.F0], this[Slot.F], this[Slot.K]) = (alpha, this[Slot.F], value, T.From(++Steps));
        MeasureProducts(Basis.G);
        var mix = Mix = turn(inputs);
        for (var i = 0; i < X.Length; i++)
            next[i] = mix.G * g[i] + mix.D * d[i] + mix.Y * y[i];
        MeasureProducts(Basis.DNew);
        (Results, earlierResults) = (earlierResults, Results);
        statement.Tape.Run<T>(inputs, Steps > 1 ? earlierResults : default, Results);
        return admitted.Approximation == 1 && statement.Admits(this);
    }

    private bool IsUndefinedAt(Condition condition) =>
        condition.Parts.IsEmpty
            ? !double.IsFinite(Results[condition.Left].Approximation + Results[condition.Right].Approximation)
            : double.IsNaN(Results[condition.Truth].Approximation) && condition.Parts.Any(IsUndefinedAt);

    private void MeasureProducts(Basis from)
    {
        for (var b = from; b <= Basis.DNew; b++)
        {
            for (var a = Basis.G; a <= b; a++)
                inputs[StepInputs.Product(a, b)] = Dot(this[a], this[b]);
        }
    }
}
