using CgFunctional.Benchmarks;

(string Name, Action Run)[] parts =
[
    ("cutest", Cutest.Run),
    ("costs", Costs.Run),
    ("nist", Accuracy.Run),
    ("overhead", Overhead.Run),
    ("scaling", Overhead.Scaling),
    ("native", NativeSolvers.Run),
    ("wall", WallTime.Run),
    ("gradients", Gradients.Run),
    ("fits", Fits.Run),
    ("linear", LinearSolves.Irregular),
    ("multigrid", LargeSystems.Run),
    ("growth", LargeSystems.Growth),
    ("corners", Corners.Run),
    ("roots", Roots.Run),
    ("grid", LinearSolves.Grid),
    ("fingerprints", Fingerprinting.Run),
];
if (args.Except(parts.Select(part => part.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"Unknown part '{unknown}'. Give any of: {string.Join(", ", parts.Select(part => part.Name))}; or none, for all."
    );
    return 2;
}

foreach (var (name, run) in parts.Where(part => args.Length == 0 || args.Contains(part.Name)))
{
    Console.WriteLine($"\n== {name}");
    run();
}

return 0;
