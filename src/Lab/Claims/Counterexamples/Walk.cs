using System.Collections.Immutable;
using CgFunctional.Lab.Formulas;
using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Lab.Claims;

/// <summary>A rule in some precision: sets β among a step's inputs, and returns the coefficients of g, d and y.</summary>
internal sealed record Turn<T>(Func<T[], (T G, T D, T Y)> Of, bool Recalls);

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
    private readonly CompiledClaim statement;
    private readonly Turn<T> turn;
    private readonly bool recalls;
    private T[][] vectors;
    private T[] inputs;
    private T[] earlierResults;

    public Walk(Triple<T> start, Constants<T> constants, Hypothesis hypothesis, CompiledClaim statement, Turn<T> turn)
    {
        this.hypothesis = hypothesis;
        this.statement = statement;
        this.turn = turn;
        var n = start.X.Length;
        recalls = turn.Recalls || statement.Tape.Recalled.Length > 0;
        vectors =
        [
            [.. start.Gradient],
            new T[n],
            new T[n],
            new T[n],
            new T[n],
        ];
        inputs = new T[recalls ? StepInputs.Extended : StepInputs.Count];
        if (recalls)
            ForgetEarlierSteps(n);
        X = [.. start.X];
        Results = new T[statement.Tape.Length];
        earlierResults = new T[statement.Tape.Length];
        for (var i = 0; i < n; i++)
            this[Basis.DNew][i] = T.From(0) - start.Gradient[i];
        this[Slot.F] = this[Slot.FirstValue] = start.Value;
        this[Slot.N] = T.From(n);
        this[Slot.C1] = T.From(hypothesis.C1);
        this[Slot.C2] = T.From(hypothesis.C2);
        (this[Slot.Lipschitz], this[Slot.Convexity], this[Slot.LeastValue]) = constants;
        MeasureProducts(Basis.G);
    }

    public T[] X { get; private set; }

    public int InputCount => inputs.Length;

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
        !double.IsFinite(
            Mix.G.Approximation
                + Mix.D.Approximation
                + Mix.Y.Approximation
                + (recalls ? inputs[StepInputs.Weights..].Sum(weight => weight.Approximation) : 0)
        ) || (Steps > statement.Lookback && IsAnyUndefined(statement.Conditions));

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
        if (recalls && Steps > 0)
            Age();
        T[] g = this[Basis.G];
        T[] g0 = this[Basis.G0];
        T[] d = this[Basis.D];
        T[] y = this[Basis.Y];
        T[] next = this[Basis.DNew];
        var admitted = hypothesis.Admits(alpha, this[Slot.F], Slope, value, Dot(gradient, next));
        for (var i = 0; i < X.Length; i++)
        {
            X[i] += alpha * next[i];
            d[i] = next[i];
            y[i] = gradient[i] - g[i];
            g0[i] = g[i];
            g[i] = gradient[i];
        }

        Steps++;
        this[Slot.Alpha] = alpha;
        this[Slot.F0] = this[Slot.F];
        this[Slot.F] = value;
        this[Slot.K] = T.From(Steps);
        MeasureProducts(Basis.G);
        var mix = Mix = turn.Of(inputs);
        for (var i = 0; i < X.Length; i++)
            next[i] = mix.G * g[i] + mix.D * d[i] + mix.Y * y[i];
        for (var v = 0; turn.Recalls && v < Math.Min(StepInputs.EarlierVectors, (Steps - 1) * PastStep.Vectors); v++)
        {
            for (var i = 0; i < X.Length; i++)
                next[i] += inputs[StepInputs.Weights + v] * vectors[StepInputs.Vectors + v][i];
        }

        MeasureProducts(Basis.DNew);
        (Results, earlierResults) = (earlierResults, Results);
        statement.Tape.Run<T>(inputs, Steps > 1 ? earlierResults : default, Results);
        return admitted.Approximation == 1 && statement.Admits(this);
    }

    /// <summary>A copy to take a step with, which leaves this walk where it is.</summary>
    protected Walk<T> Copy()
    {
        var copy = (Walk<T>)MemberwiseClone();
        copy.X = [.. X];
        copy.inputs = [.. inputs];
        copy.Results = [.. Results];
        copy.earlierResults = [.. earlierResults];
        copy.vectors = [.. vectors.Select(vector => vector.ToArray())];
        return copy;
    }

    /// <summary>Steps never taken have no vectors or numbers, except that the first direction has β = 0.</summary>
    private void ForgetEarlierSteps(int n)
    {
        vectors =
        [
            .. vectors,
            .. Enumerable.Range(0, StepInputs.EarlierVectors).Select(_ => Enumerable.Repeat(T.From(double.NaN), n).ToArray()),
        ];
        inputs.AsSpan(StepInputs.Count..StepInputs.Weights).Fill(T.From(double.NaN));
        inputs.AsSpan(StepInputs.Weights..).Fill(T.From(0));
        for (var lag = 1; lag <= RuleContext.MostSteps; lag++)
            inputs[StepInputs.Earlier(Slot.Beta, lag)] = T.From(0);
    }

    /// <summary>Each step becomes the one before.</summary>
    private void Age()
    {
        for (var lag = RuleContext.MostSteps; lag > 0; lag--)
        {
            for (var vector = Basis.G0; vector <= Basis.Y; vector++)
                vectors[StepInputs.Earlier(vector, lag - 1)].CopyTo(vectors[StepInputs.Earlier(vector, lag)], 0);
            foreach (var slot in (ReadOnlySpan<Slot>)[Slot.Alpha, Slot.F0, Slot.Beta])
                inputs[StepInputs.Earlier(slot, lag)] = inputs[StepInputs.Earlier(slot, lag - 1)];
        }
    }

    private bool IsUndefinedAt(Condition condition) =>
        condition.Parts.IsEmpty
            ? !double.IsFinite(Results[condition.Left].Approximation + Results[condition.Right].Approximation)
            : double.IsNaN(Results[condition.Truth].Approximation) && IsAnyUndefined(condition.Parts);

    private bool IsAnyUndefined(ImmutableArray<Condition> conditions)
    {
        foreach (var condition in conditions)
        {
            if (IsUndefinedAt(condition))
                return true;
        }

        return false;
    }

    private void MeasureProducts(Basis from)
    {
        for (var b = from; b <= Basis.DNew; b++)
        {
            for (var a = Basis.G; a <= b; a++)
                inputs[StepInputs.Product(a, b)] = Dot(this[a], this[b]);
        }

        for (var b = StepInputs.Vectors; b < vectors.Length && Steps > 1; b++)
        {
            for (var a = (int)from; a <= (from == Basis.G ? b : (int)from); a++)
                inputs[StepInputs.Product(a, b)] = Dot(vectors[a], vectors[b]);
        }
    }
}
