using CgFunctional.Samples;

// Each sample prints what it found, and returns whether that is right.
(string Name, Func<bool> Run)[] samples =
[
    ("fit", FitModel.Run),
    ("likelihood", BoundedLikelihood.Run),
    ("rule", NewRule.Run),
    ("lemma", LemmaOfRule.Run),
    ("branch", StepAndBranch.Run),
    ("matrix-free", MatrixFree.Run),
    ("mathnet", FromMathNet.Run),
    ("manual", Manual.Run),
];
if (args.Except(samples.Select(sample => sample.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"Unknown sample '{unknown}'. Give any of: {string.Join(", ", samples.Select(sample => sample.Name))}; or none, for all."
    );
    return 2;
}

foreach (var (name, run) in samples.Where(sample => args.Length == 0 || args.Contains(sample.Name)))
{
    Console.WriteLine($"\n== {name}");
    if (run())
        continue;
    Console.Error.WriteLine($"The sample '{name}' got a wrong result.");
    return 1;
}

return 0;
