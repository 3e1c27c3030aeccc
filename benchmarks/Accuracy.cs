using CgFunctional.Tests.Regression.Support;

namespace CgFunctional.Benchmarks;

/// <summary>Certified digits on the NIST nonlinear regression sets, whose folder is NIST_DATA or else ../shared/data/nist.</summary>
internal static class Accuracy
{
    public static void Run()
    {
        var folder = Environment.GetEnvironmentVariable("NIST_DATA") ?? "../shared/data/nist";
        if (!Directory.Exists(folder))
        {
            Console.WriteLine("Skipped: set NIST_DATA to a folder of the StRD .dat files.");
            return;
        }

        foreach (var byValues in new[] { false, true })
        {
            var fits = (
                from set in NistSet.ReadAll(folder)
                from start in Enumerable.Range(0, 2)
                let objective = byValues ? Objective.FromValue(b => set.Objective.Evaluate(b, new double[b.Length])) : set.Objective
                let result = Cg.Minimize(objective, set.Starts[start])
                select (Name: $"{set.Name} from start {start + 1}", result.Succeeded, IsAccurate: set.CorrectDigits(result) >= 4)
            ).ToList();
            Console.WriteLine(
                $"{(byValues ? "Without" : "With")} gradients: {fits.Count(fit => fit.Succeeded)} of {fits.Count} succeed, and {fits.Count(fit => fit.IsAccurate)} reach 4 certified digits."
            );
            foreach (var fit in fits.Where(fit => !fit.IsAccurate))
                Console.WriteLine($"  Missed: {fit.Name}");
        }
    }
}
