namespace CgFunctional.Tests.Properties.Papers;

/// <summary>A lemma's hypothesis on the line search. A property names it as the type of an argument.</summary>
public abstract record SearchHypothesis(LineSearch Search)
{
    public double C1 => Search.C1;

    public double C2 => Search.C2;

    public sealed override string ToString() => Search.ToString();
}

public sealed record AnySearch(LineSearch Search) : SearchHypothesis(Search);

public sealed record Wolfe(LineSearch Search) : SearchHypothesis(Search);

public sealed record StrongWolfe(LineSearch Search) : SearchHypothesis(Search);

public sealed record StrongWolfeBelowHalf(LineSearch Search) : SearchHypothesis(Search);

public sealed record StrongWolfeBelowThird(LineSearch Search) : SearchHypothesis(Search);

/// <summary>A lemma's hypothesis on a parameter of the rule.</summary>
public abstract record Parameter(double Value)
{
    public static implicit operator double(Parameter parameter) => parameter.Value;

    public sealed override string ToString() => FormattableString.Invariant($"{Value}");
}

public sealed record Above0(double Value) : Parameter(Value);

public sealed record Above1(double Value) : Parameter(Value);

public sealed record Above2(double Value) : Parameter(Value);

public sealed record ConvexQuadratic(SmoothFunction F)
{
    public override string ToString() => F.ToString();
}

/// <summary>So well conditioned that doubles follow exact arithmetic for the first steps.</summary>
public sealed record MildQuadratic(SmoothFunction F)
{
    public override string ToString() => F.ToString();
}

/// <summary>The generator of each hypothesis. They are the Lab's public ones.</summary>
public static class Hypotheses
{
    public static Arbitrary<SmoothFunction> Function => RandomFunctions.Any();

    public static Arbitrary<ConvexQuadratic> ConvexQuadratic => RandomFunctions.Quadratics().Convert(f => new ConvexQuadratic(f), q => q.F);

    public static Arbitrary<MildQuadratic> MildQuadratic =>
        Arb.From(RandomFunctions.Quadratics([1, 2, 3, 5, 8, 13]).Generator, RandomFunctions.Quadratics().Shrinker)
            .Convert(f => new MildQuadratic(f), q => q.F);

    public static Arbitrary<Rule> Rule => Arb.From(Gen.Elements(Rules.All.AsEnumerable()), rule => Rules.All.TakeWhile(r => r != rule));

    public static Arbitrary<AnySearch> AnySearch => RandomSearches.Any().Convert(s => new AnySearch(s), h => h.Search);

    public static Arbitrary<Wolfe> Wolfe => RandomSearches.Wolfe().Convert(s => new Wolfe(s), h => h.Search);

    public static Arbitrary<StrongWolfe> StrongWolfe => RandomSearches.StrongWolfe().Convert(s => new StrongWolfe(s), h => h.Search);

    public static Arbitrary<StrongWolfeBelowHalf> StrongWolfeBelowHalf =>
        RandomSearches.StrongWolfe(c2Below: 1.0 / 2).Convert(s => new StrongWolfeBelowHalf(s), h => h.Search);

    public static Arbitrary<StrongWolfeBelowThird> StrongWolfeBelowThird =>
        RandomSearches.StrongWolfe(c2Below: 1.0 / 3).Convert(s => new StrongWolfeBelowThird(s), h => h.Search);

    public static Arbitrary<Above0> Above0 => RandomConstants.Above(0).Convert(value => new Above0(value), p => p.Value);

    public static Arbitrary<Above1> Above1 => RandomConstants.Above(1).Convert(value => new Above1(value), p => p.Value);

    public static Arbitrary<Above2> Above2 => RandomConstants.Above(2).Convert(value => new Above2(value), p => p.Value);
}
