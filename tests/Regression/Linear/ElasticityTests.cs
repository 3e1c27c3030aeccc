using static System.FormattableString;

namespace CgFunctional.Tests.Regression.Linear;

/// <summary>Multigrid on elastic bodies whose unknowns do not come by node.</summary>
public class ElasticityTests
{
    private static readonly Dictionary<string, ElasticBody> Bodies = new()
    {
        ["squares"] = new(320, 40),
        ["triangles"] = new(100, 30) { HasSimplices = true, Jitter = 0.25 },
        ["rubber"] = new(60, 60) { PoissonsRatio = 0.48 },
        ["bricks"] = new(30, 6, 6),
        ["tetrahedra"] = new(20, 6, 6) { HasSimplices = true, Jitter = 0.15 },
    };

    private static readonly ElasticBody Strip = new(60, 10);

    [Theory]
    [InlineData("squares")]
    [InlineData("triangles")]
    [InlineData("rubber")]
    [InlineData("bricks")]
    [InlineData("tetrahedra")]
    public void The_steps_do_not_depend_on_the_numbering_or_the_supports(string kind)
    {
        var body = Bodies[kind];
        var byNode = Steps(body.Stiffness(body.Clamped));
        var random = new Random(1);
        IEnumerable<Freedom>[] others =
        [
            body.Clamped.OrderBy(unknown => unknown.Axis),
            body.Clamped.OrderBy(_ => random.Next()),
            body.OnRollers,
        ];
        Assert.All(others, unknowns => Assert.InRange(Steps(body.Stiffness(unknowns)), 1, 1.5 * byNode));
    }

    [Fact]
    public void A_few_supports_near_the_end_do_not_put_the_components_out_of_step()
    {
        var body = new ElasticBody(200, 20);
        var all = body.Clamped.ToList();
        var supported = all.Where((_, row) => row != all.Count * 19 / 20 && row != all.Count - 1);
        Assert.InRange(Steps(body.Stiffness(supported)), 1, Steps(body.Stiffness(all)) + 2);
    }

    [Fact]
    public void Each_of_many_separate_bodies_has_its_components_found()
    {
        const int Count = 20;
        static SparseMatrix Copies(SparseMatrix one) =>
            SparseMatrix.FromEntries(
                Count * one.Order,
                Enumerable
                    .Range(0, Count)
                    .SelectMany(copy => one.Entries().Select(e => (e.Row + copy * one.Order, e.Column + copy * one.Order, e.Value)))
            );
        var byNode = Steps(Copies(Strip.Stiffness(Strip.Clamped)));
        Assert.InRange(Steps(Copies(Strip.Stiffness(Strip.Clamped.OrderBy(unknown => unknown.Axis)))), 1, 1.5 * byNode);
    }

    [Fact]
    public void A_cycle_that_converges_badly_says_so_and_what_would_help()
    {
        var body = new ElasticBody(400, 2);
        var a = body.Stiffness(body.Clamped);
        var modes = Preconditioners.RigidBodyModes(Coordinates(body), 2, body.Clamped.Select(unknown => (unknown.Node, unknown.Axis)));
        Assert.Matches("converged badly.*give its coordinates", Solve(a, Preconditioners.Multigrid(a), 1e-4).Message);
        Assert.DoesNotContain("badly", Solve(a, Preconditioners.Multigrid(a, modes), 1e-4).Message, StringComparison.Ordinal);
        var scrambled = modes.Select(mode => mode.Select((entry, row) => mode[row * 7 % mode.Length] * (row % 3)).ToArray());
        Assert.Matches("converged badly.*order of the unknowns", Solve(a, Preconditioners.Multigrid(a, scrambled), 1e-4).Message);
    }

    [Theory]
    [InlineData(0, false, "--count-from", "0")]
    [InlineData(1, false)]
    [InlineData(1, true, "--count-from", "1")]
    public void The_tool_takes_every_nodes_coordinates_and_the_unknowns_that_are_left(int first, bool holdsLast, params string[] flags)
    {
        using var scratch = new Scratch();
        var left = Strip.OnRollers.SkipLast(holdsLast ? 1 : 0).OrderBy(unknown => unknown.Axis).ToList();
        var unknowns = scratch.Write("free.txt", string.Join('\n', left.Select(unknown => 2 * unknown.Node + unknown.Axis + first)));
        var ran = Cgf.Run([.. Command(scratch, Strip.Stiffness(left)), "--unknowns", unknowns, .. flags]);
        var a = MatrixMarket.ReadMatrix(scratch["a.txt"]);
        var modes = Preconditioners.RigidBodyModes(Coordinates(Strip), 2, left.Select(unknown => (unknown.Node, unknown.Axis)));
        var expected = Cg.Solve(a, a.Multiply([.. left.Select(_ => 1.0)]), new() { Preconditioner = Preconditioners.Multigrid(a, modes) });
        Assert.Equal(expected.Fingerprint, ran.Field("fingerprint"));
    }

    [Fact]
    public void Unknowns_that_are_missing_repeated_or_not_in_the_mesh_are_refused()
    {
        using var scratch = new Scratch();
        var a = Strip.Stiffness(Strip.OnRollers);
        var command = Command(scratch, a);
        string[] With(Func<int, double> number) =>
            [
                .. command,
                "--unknowns",
                scratch.Write("free.txt", string.Join('\n', Enumerable.Range(1, a.Order).Select(row => Invariant($"{number(row)}")))),
            ];
        Cgf.Run(command).AssertRefused("--unknowns");
        Cgf.Run(With(row => Math.Max(row, 2))).AssertRefused("twice");
        Cgf.Run(With(row => row)).AssertRefused("--count-from");
        Cgf.Run([.. With(row => row - 1), "--count-from", "1"]).AssertRefused("counted from 1");
        Assert.Equal(0, Cgf.Run(With(row => row - 1)).Exit);
        Cgf.Run(With(row => 2 * row)).AssertRefused("not one of the mesh's");
        Cgf.Run(With(row => row + 0.25)).AssertRefused("not one of the mesh's");
        Cgf.Run("solve", scratch["a.txt"], "--unknowns", scratch["free.txt"]).AssertRefused("needs --coordinates");
        Assert.Throws<ArgumentOutOfRangeException>(() => Preconditioners.RigidBodyModes([0, 0, 1, 1], 2, [(2, 0)]));
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--trace")]
    public void No_output_replaces_the_coordinates(string output)
    {
        using var scratch = new Scratch();
        var command = Command(scratch, Strip.Stiffness(Strip.OnRollers));
        Cgf.Run([.. command, output, scratch["xy.csv"]]).AssertRefused(output);
    }

    private static double[] Coordinates(ElasticBody body) => [.. Enumerable.Range(0, body.Nodes).SelectMany(body.Position)];

    private static string[] Command(Scratch scratch, SparseMatrix a)
    {
        var matrix = scratch.Write("a.txt", string.Join('\n', a.Entries().Select(e => Invariant($"{e.Row} {e.Column} {e.Value}"))));
        var nodes = scratch.Write(
            "xy.csv",
            "x,y\n" + string.Join('\n', Coordinates(Strip).Chunk(2).Select(node => Invariant($"{node[0]},{node[1]}")))
        );
        return ["solve", matrix, "--preconditioner", "amg", "--coordinates", nodes, "--json"];
    }

    private static SolveResult Solve(SparseMatrix a, Preconditioner multigrid, double tolerance) =>
        Cg.Solve(
            a,
            [.. Enumerable.Range(0, a.Order).Select(i => i * 37 % 11 - 5.0)],
            new() { Preconditioner = multigrid, Tolerance = tolerance }
        );

    private static int Steps(SparseMatrix a)
    {
        var result = Solve(a, Preconditioners.Multigrid(a), 1e-8);
        Assert.True(result.Succeeded, result.Message);
        return result.Iterations;
    }
}
