namespace CgFunctional.Tests.Regression.Linear;

public class MultigridTests
{
    [Theory]
    [InlineData("cube")]
    [InlineData("mesh")]
    [InlineData("rock")]
    [InlineData("anisotropic")]
    [InlineData("network")]
    [InlineData("beam")]
    public void Each_kind_of_system_takes_a_fraction_of_the_steps(string kind)
    {
        var a = (
            kind switch
            {
                "cube" => Meshes.Poisson(30),
                "mesh" => Meshes.Triangular(120),
                "rock" => Meshes.Rock(22),
                "anisotropic" => Meshes.Anisotropic(120),
                "network" => Meshes.Network(120),
                _ => Meshes.Beam(40, 5),
            }
        ).ToMatrix();
        var multigrid = Solve(a, Preconditioners.Multigrid(a));
        var jacobi = Solve(a, Preconditioners.Jacobi(a));
        Assert.True(
            multigrid.Succeeded && 3 * multigrid.Iterations < jacobi.Iterations,
            $"{multigrid.Iterations} against {jacobi.Iterations}"
        );
        Assert.True(multigrid.Preconditioner.Levels[0] == a.Order && multigrid.Preconditioner.Bytes > 0);
    }

    [Fact]
    public void Rigid_body_modes_shorten_the_solve_of_a_beam()
    {
        var a = Meshes.Beam(60, 5).ToMatrix();
        var modes = Preconditioners.RigidBodyModes(Meshes.BeamCoordinates(60, 5), 3);
        Assert.True(Solve(a, Preconditioners.Multigrid(a, modes)).Iterations < Solve(a, Preconditioners.Multigrid(a)).Iterations);
    }

    [Fact]
    public void Anisotropy_that_turns_takes_few_steps()
    {
        var a = Meshes.Anisotropic(250).ToMatrix();
        Assert.InRange(Solve(a, Preconditioners.Multigrid(a)).Iterations, 1, 20);
    }

    [Fact]
    public void The_default_moves_to_multigrid_only_where_it_pays_and_keeps_its_bits()
    {
        var small = Meshes.Triangular(30).ToMatrix();
        var large = Meshes.Triangular(180).ToMatrix();
        Assert.Equal("jacobi", Solve(small, null).Preconditioner.Name);

        double[][] sides = [Side(large.Order), [.. Side(large.Order).Reverse()]];
        var each = Cg.SolveEach(large, sides, new SolveOptions { Threads = 2 });
        Assert.All(each, result => Assert.True(result.Succeeded && result.Preconditioner.Levels.Length > 1, result.Message));
        Assert.Equal(sides.Select(b => Cg.Solve(large, b).Fingerprint), each.Select(result => result.Fingerprint));
    }

    [Fact]
    public void A_singular_Laplacian_is_solved_with_or_without_its_null_space()
    {
        var edges = Meshes.Poisson(16).Where(entry => entry.Row != entry.Column).ToList();
        var a = edges.Concat(edges.SelectMany(e => new[] { (e.Row, e.Row, -e.Value), (e.Column, e.Column, -e.Value) })).ToMatrix();
        var options = new SolveOptions { Preconditioner = Preconditioners.Multigrid(a) };
        Assert.All([options, options with { NullSpace = NullSpace.Constant }], each =>
            Assert.True(Cg.Solve(a, a.Multiply(Side(a.Order)), each) is { Succeeded: true, Iterations: < 30 })
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_bits_do_not_depend_on_the_registers(bool isElastic)
    {
        using var scratch = new Scratch();
        var body = new ElasticBody(20, 10) { HasSimplices = true, Jitter = 0.2 };
        var entries = isElastic ? body.Stiffness(body.OnRollers).Entries() : Meshes.Rock(14);
        var lines = entries.Select(e => FormattableString.Invariant($"{e.Row} {e.Column} {e.Value}"));
        string[] command = ["solve", scratch.Write("matrix.txt", string.Join('\n', lines)), "--preconditioner", "amg", "--json"];
        Assert.All(["DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic"], setting =>
            Assert.Equal(Cgf.Run(command).Field("fingerprint"), Cgf.Spawn(command, (setting, "0")).Field("fingerprint"))
        );
    }

    private static double[] Side(int n) => [.. Enumerable.Range(0, n).Select(i => 1.0 + i * 37 % 11)];

    private static SolveResult Solve(SparseMatrix a, Preconditioner? preconditioner) =>
        Cg.Solve(a, Side(a.Order), new SolveOptions { Preconditioner = preconditioner });
}
