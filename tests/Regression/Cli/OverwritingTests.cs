using System.CommandLine;
using CgFunctional.Cli;
using CgFunctional.Cli.Commands;

namespace CgFunctional.Tests.Regression.Cli;

/// <summary>No output replaces an input.</summary>
public sealed class OverwritingTests : IDisposable
{
    private const string Data = "x,y\n1,2\n2,4\n";

    private readonly Scratch scratch = new();

    /// <summary>A suite's files are known only once it is loaded, and are checked then.</summary>
    [Fact]
    public void Every_option_that_names_a_file_is_checked()
    {
        static bool NamesFile(string? placeholder) =>
            placeholder is not null && (placeholder.Contains("FILE") || placeholder.Contains('.'));
        var undeclared =
            from type in typeof(Tool).Assembly.GetTypes()
            where type.IsSubclassOf(typeof(ToolCommand))
            let command = Assert.IsAssignableFrom<ToolCommand>(Activator.CreateInstance(type))
            from symbol in command
                .Options.Where(option => NamesFile(option.HelpName))
                .Concat<Symbol>(command.Arguments.Where(argument => NamesFile(argument.Name)))
            where !command.Files.Symbols.Contains(symbol)
            select symbol.Name;
        Assert.Equal(["--suite"], undeclared.Distinct());
    }

    [Theory]
    [InlineData("--rhs")]
    [InlineData("--x0")]
    [InlineData("--null-space")]
    [InlineData("--modes")]
    [InlineData("--coordinates")]
    [InlineData("--unknowns")]
    public void A_trace_replaces_no_input_of_a_solve(string option)
    {
        var input = scratch.Write("d.csv", Data);
        Cgf.Run("solve", scratch.Write("a.txt", "1 0\n0 1\n"), option, input, "--trace", input).AssertRefused("--trace would overwrite");
        Assert.Equal(Data, File.ReadAllText(input));
    }

    [Fact]
    public void A_page_does_not_replace_a_suite()
    {
        var suite = scratch.Write("suite.txt", "wood\n");
        Cgf.Run("bench", "--suite", suite, "--out", scratch["r.csv"], "--report", suite).AssertRefused("--report would overwrite");
    }

    [ProgramFact("sh")]
    public void A_page_does_not_replace_the_file_on_standard_input()
    {
        var input = scratch.Write("d.csv", Data);
        var line = $"{Names.Quoted([.. Cgf.CommandLine, "fit", "-", "y = a*x", "--out", input])} < {Names.Quoted([input])}";
        Cgf.Start(["sh", "-c", line]).Finish().AssertRefused("standard input");
        Assert.Equal(Data, File.ReadAllText(input));
    }

    public void Dispose() => scratch.Dispose();
}
