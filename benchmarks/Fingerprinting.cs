namespace CgFunctional.Benchmarks;

/// <summary>A line for each of many runs. A change that should alter no result leaves every line the same.</summary>
internal static class Fingerprinting
{
    public static void Run()
    {
        LineSearch[] searches =
        [
            LineSearch.Wolfe(),
            LineSearch.StrongWolfe(),
            LineSearch.ApproximateWolfe(),
            LineSearch.Armijo(),
            LineSearch.Exact(),
            LineSearch.Adaptive(),
        ];
        var usual = Suite.Named("quick").Options with { GradientTolerance = 1e-6 };
        MinimizeOptions[] settings =
        [
            usual,
            usual with
            {
                Memory = 0,
            },
            .. from rule in new[] { Rules.Fr, Rules.PrpPlus, Rules.Hs, Rules.Dy, Rules.Hz }
            from search in searches
            select usual with
            {
                Rule = rule,
                LineSearch = search,
            },
        ];
        foreach (var problem in Suite.Named("quick").Problems)
        {
            foreach (var (index, options) in settings.Index())
            {
                var result = Cg.Minimize(problem.Objective, problem.Start.AsSpan(), options);
                Console.WriteLine(
                    $"{problem.Name} {index} {result.Status} {result.Fingerprint} {result.Iterations} {result.FunctionEvaluations} {result.GradientEvaluations}"
                );
            }
        }
    }
}
