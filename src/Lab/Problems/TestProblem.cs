using System.Collections.Immutable;
using CgFunctional.Lab.Problems;

namespace CgFunctional.Lab;

/// <summary>
/// A function from the collections of Andrei, CUTEst, or Moré, Garbow and Hillstrom, with its analytic gradient and standard start.
/// </summary>
public sealed class TestProblem
{
    private readonly Dimensions sizes;
    private readonly Func<int, int, double> start;
    private readonly Objective objective;

    internal TestProblem(string name, Dimensions sizes, Func<int, int, double> start, Summand function)
    {
        Name = name;
        this.sizes = sizes;
        this.start = start;
        double Joint(ReadOnlySpan<double> x, Span<double> gradient)
        {
            gradient.Clear();
            return function(x, new Tally(gradient));
        }

        objective = Objective.From(Joint, x => function(x, default), (x, gradient) => Joint(x, gradient));
    }

    /// <summary>All 65: those of any size by name, then those of fixed size.</summary>
    public static ImmutableArray<TestProblem> All { get; } =
    [.. SeparableProblems.All.Concat(CoupledProblems.All).OrderBy(problem => problem.Name, StringComparer.Ordinal), .. SmallProblems.All];

    /// <summary>The name that <c>cgf minimize</c> takes.</summary>
    public string Name { get; }

    /// <summary>Whether n can vary.</summary>
    public bool IsScalable => sizes.Step > 0;

    internal string ValidSizes => sizes.ToString();

    /// <summary>The problem of that name, in any letter case.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static TestProblem Named(string name) => Names.Find("problem", name, All, problem => problem.Name);

    /// <summary>The valid size nearest to <paramref name="n"/>.</summary>
    public int NearestSize(int n) =>
        IsScalable ? Math.Max(sizes.Least, (int)(((long)n + sizes.Step / 2) / sizes.Step * sizes.Step)) : sizes.Least;

    /// <summary>The problem with <paramref name="n"/> variables, from its standard start.</summary>
    /// <exception cref="InputException">The problem does not come in that size.</exception>
    public Problem Create(int n) =>
        NearestSize(Problem.RequireSize(n)) == n
            ? new Problem(Name, objective, [.. Enumerable.Range(1, n).Select(i => start(i, n))])
            : throw new InputException($"{Name} needs n {sizes}, but n is {n}. The nearest valid size is {NearestSize(n)}.");

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;
}
