using System.Globalization;

[assembly: SeededProperties]

namespace CgFunctional.Tests.Properties.Support;

/// <summary>Every property replays one seed, so a failure is the same on every machine. PROPERTY_SEED chooses another.</summary>
internal static class Seeded
{
    private const ulong Gamma = 1234567;

    private static readonly ulong Seed = ulong.Parse(
        Environment.GetEnvironmentVariable("PROPERTY_SEED") ?? "20260101",
        CultureInfo.InvariantCulture
    );

    public static string Replay => $"({Seed},{Gamma})";

    /// <summary>For a property that a test runs by itself.</summary>
    public static Config Config => Config.QuickThrowOnFailure.WithReplay(Seed, Gamma).WithQuietOnSuccess(true);

    /// <summary>FsCheck's report on a check that must fail.</summary>
    public static string FailureOf(Action check) => Assert.ThrowsAny<Exception>(check).GetBaseException().Message;
}

/// <summary>Gives every property the seed, and a generator for each kind of <see cref="Drawn"/> value.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
public sealed class SeededPropertiesAttribute : PropertiesAttribute
{
    public SeededPropertiesAttribute()
    {
        Replay = Seeded.Replay;
        QuietOnSuccess = true;
        Arbitrary = Drawn.Generators;
    }
}
