using System.CommandLine;
using CgFunctional.Files;
using CgFunctional.Lab;

namespace CgFunctional.Cli.Arguments;

/// <summary>
/// Every file that one command reads or writes. The tool checks them before the command runs: each output can be written, and is
/// neither an input nor another output.
/// </summary>
internal sealed class CommandFiles
{
    private const string StandardInput = "/dev/fd/0";

    private readonly List<(Symbol Symbol, Func<string, string?> PathOf)> inputs = [];
    private readonly List<(Option<string> Option, Symbol? Renewed)> outputs = [];
    private readonly List<Use> reads = [];
    private readonly List<Use> writes = [];

    /// <summary>All that were declared to name a file.</summary>
    public IEnumerable<Symbol> Symbols => inputs.Select(input => input.Symbol).Concat(outputs.Select(output => output.Option));

    /// <summary>How many files the command was given to read.</summary>
    public int InputCount => reads.Count;

    /// <param name="symbol">It names files to read. A dash is standard input.</param>
    /// <param name="pathOf">For one that takes other things too: the file that a value names, or null.</param>
    public T Input<T>(T symbol, Func<string, string?>? pathOf = null)
        where T : Symbol
    {
        inputs.Add((symbol, pathOf ?? (value => value == "-" ? StandardInput : value)));
        return symbol;
    }

    /// <param name="option">It names a file to write.</param>
    /// <param name="renews">An input of which that file may be the next version, as a checkpoint is of the one that was resumed.</param>
    public Option<string> Output(Option<string> option, Symbol? renews = null)
    {
        outputs.Add((option, renews));
        return option;
    }

    public void Check(ParseResult given)
    {
        foreach (var (input, pathOf) in inputs)
        {
            var paths = given.GetResult(input)?.Tokens.Select(token => pathOf(token.Value)) ?? [];
            reads.AddRange(paths.OfType<string>().Where(Path.Exists).Select(path => new Use(path, input)));
        }

        foreach (var (option, renewed) in outputs)
        {
            if (given.OutputPath(option) is not { } path)
                continue;
            if (string.IsNullOrWhiteSpace(path) || path.StartsWith("--", StringComparison.Ordinal))
                throw new InputException($"{option.Name} needs a file name.");
            AddWrite(new Use(path, option), renewed);
        }
    }

    /// <summary>Files that an input leads to, such as those that a suite lists.</summary>
    public void AlsoReads(Symbol input, IEnumerable<string> paths)
    {
        foreach (var read in paths.Select(path => new Use(path, input)))
        {
            writes.ForEach(write => RequireApart(write, read));
            reads.Add(read);
        }
    }

    /// <summary>A file whose name follows from an output's, such as a shard's or a figure's.</summary>
    public string AlsoWrites(Option output, string path)
    {
        AddWrite(new Use(path, output), renewed: null);
        return path;
    }

    /// <summary>Two outputs may share a descriptor, since each adds to it.</summary>
    private static void RequireApart(Use write, Use other)
    {
        if (!Destination.IsSameFile(write.Path, other.Path) || (IsStream(write.Path) && IsStream(other.Path)))
            return;
        var used = other.Path == StandardInput ? "the file on standard input" : $"'{other.Path}'";
        throw new InputException($"{write.Symbol.Name} would overwrite {used}, which this command also uses. Choose another name.");
    }

    private static bool IsStream(string path) =>
        Destination.Of(path) is Destination.Descriptor { Number: > 0 } open && open.Target.Contains("/fd/", StringComparison.Ordinal);

    private void AddWrite(Use write, Symbol? renewed)
    {
        OutputFile.RequireWritable(write.Path);
        foreach (var other in reads.Where(read => read.Symbol != renewed).Concat(writes))
            RequireApart(write, other);
        writes.Add(write);
    }

    private sealed record Use(string Path, Symbol Symbol);
}
