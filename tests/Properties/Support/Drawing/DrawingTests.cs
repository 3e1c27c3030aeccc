namespace CgFunctional.Tests.Properties.Support;

/// <summary>False statements about drawn values shrink to their plainest counterexamples.</summary>
public class DrawingTests
{
    [Fact]
    public void A_list_keeps_only_the_entry_at_fault_and_that_is_rounded() =>
        Assert.Equal("{ Size = 3, Entries = [10] }", Shrunk(draw => new Sample(draw), sample => sample.Entries.All(entry => entry < 7)));

    [Fact]
    public void A_whole_number_stops_at_the_edge_of_the_fault() =>
        Assert.Equal("{ Size = 421, Entries = [] }", Shrunk(draw => new Sample(draw), sample => sample.Size <= 420));

    [Fact]
    public void A_formula_keeps_only_the_term_at_fault() =>
        Assert.Equal(
            "{ Text = \"x[1] + tanh(x[1])\" }",
            Shrunk(draw => new Formulas.ObjectiveText(draw), formula => !formula.Text.Contains("tanh", StringComparison.Ordinal))
        );

    [Fact]
    public void A_matrix_shrinks_to_two_rows() =>
        Assert.Equal(
            "{ N = 2, Links = [(0, 1, 1)] }",
            Shrunk(draw => new Linear.DominantMatrix(draw), matrix => matrix.Entries.All(entry => entry.Row == entry.Column))
        );

    private static string Shrunk<T>(Func<Choices, T> draw, Func<T, bool> statement)
        where T : Drawn
    {
        var report = Seeded.FailureOf(() => Prop.ForAll(Drawn.Arbitrary(draw), statement).Check(Seeded.Config));
        return report.Split('\n', StringSplitOptions.TrimEntries).SkipWhile(line => line != "Shrunk:").ElementAt(1);
    }

    private sealed class Sample(Choices draw) : Drawn(draw)
    {
        public int Size { get; } = draw.Whole(3, 1000);

        public double[] Entries { get; } = draw.List(0, 30, entry => entry.Number(-20, 20));
    }
}
