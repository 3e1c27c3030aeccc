using CgFunctional.Files;
using CgFunctional.Lab.Claims;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab;

/// <summary>The result of replaying a counterexample.</summary>
public sealed class ReplayResult
{
    internal ReplayResult(bool refutes, string conclusion, string story)
    {
        Refutes = refutes;
        Conclusion = conclusion;
        Story = story;
    }

    /// <summary>Every step certainly met the hypothesis, and the claim certainly failed.</summary>
    public bool Refutes { get; }

    /// <summary>One sentence that says where and how.</summary>
    public string Conclusion { get; }

    /// <summary>The whole run, laid out for checking by hand.</summary>
    public string Transcript => Story + Conclusion;

    internal string Story { get; }
}

/// <summary>A run, on a function or through a table of its values and gradients, on which a claim is said to fail. Immutable.</summary>
public sealed class Counterexample
{
    private readonly CounterexampleFile file;

    private Counterexample(CounterexampleFile file) => this.file = file;

    /// <summary>The id of the claim.</summary>
    public string ClaimId => file.Claim.Id;

    /// <summary>The function and its start. For a run found as a table, it is a function that passes through the table.</summary>
    public SmoothFunction Function => new Replayer(file).Function;

    /// <summary>The step lengths.</summary>
    public IReadOnlyList<double> Alphas => file.Alphas;

    /// <summary>Reads a saved counterexample. Nothing in it is believed until <see cref="Replay"/>.</summary>
    /// <exception cref="InputException">The file is damaged.</exception>
    public static Counterexample Load(string path)
    {
        using var text = TextFile.Open(path, CounterexampleFile.MaxBytes);
        return Parse(text.ReadToEnd(), path);
    }

    /// <summary>Writes it as versioned JSON, atomically.</summary>
    public void Save(string path) => OutputFile.WriteText(path, ToJson());

    /// <summary>Verifies it afresh, in 80 digits with error bounds.</summary>
    /// <exception cref="InputException">One of its formulas is wrong.</exception>
    public ReplayResult Replay() => new Replayer(file).Run(int.MaxValue);

    /// <summary>The transcript of a replay, without the middle of a long run.</summary>
    public override string ToString() => new Replayer(file).Run(stepsShown: 3).Transcript;

    internal static Counterexample Parse(string json, string name) => new(CounterexampleFile.Parse(json, name));

    /// <summary>The counterexample behind an experiment that ends in a failure in doubles, if it survives a replay.</summary>
    internal static Counterexample? Confirm(string id, Experiment experiment) => Confirm(id, experiment.Setting, experiment.Record());

    internal static Counterexample? Confirm(string id, Setting setting, StoredRun run)
    {
        var replayer = new Replayer(CounterexampleFile.Of(id, setting, run), setting.Rule.IsLambda ? setting.Rule : null);
        return replayer.Run(stepsShown: 0).Refutes ? new Counterexample(replayer.Recording) : null;
    }

    internal static Replayer ReplayerOf(string id, Experiment experiment) =>
        new(
            CounterexampleFile.Of(id, experiment.Setting, experiment.Record()),
            experiment.Setting.Rule is { IsLambda: true } lambda ? lambda : null
        );

    internal string ToJson() => JsonFile.Write(file);
}
