using System.Collections.Immutable;
using CgFunctional.Lab.Files;

namespace CgFunctional.Cli.Output;

/// <summary>Phrases that several commands print.</summary>
internal static class Text
{
    /// <summary>All of a short vector, by name if it has names; the start of a long one.</summary>
    public static string Preview(ImmutableArray<double> x, ImmutableArray<string> names = default) =>
        !names.IsDefaultOrEmpty && x.Length <= 30
            ? string.Join(", ", names.Zip(x, (name, value) => $"{name} = {Numbers.Write(value, 10)}"))
            : string.Join(", ", x.Take(x.Length <= 8 ? 8 : 6).Select(value => Numbers.Write(value, 10)))
                + (x.Length <= 8 ? "" : $", ... ({x.Length:N0} values; --out FILE writes them all)");

    /// <summary>The tool's arguments, quoted for a POSIX shell.</summary>
    public static string CommandLine(IEnumerable<string> arguments) => $"cgf {Lab.Names.Quoted(arguments)}";
}
