namespace CgFunctional.Tests.Regression.Linear;

/// <summary>Systems as users assemble them: singular, negative, with boundary rows, or rounded.</summary>
public class EverydaySystemTests
{
    private const int Side = 24;
    private const int N = Side * Side;

    /// <summary>A grid's neighbours. Scattering its numbers makes the solver renumber the unknowns.</summary>
    private static IEnumerable<(int I, int J)> Edges(bool isScattered = false) =>
        from i in Enumerable.Range(0, N)
        from j in new[] { i % Side > 0 ? i - 1 : -1, i - Side }
        where j >= 0
        select isScattered ? (i * 233 % N, j * 233 % N) : (i, j);

    private static List<(int Row, int Column, double Value)> Neumann(bool isScattered = false) =>
        [.. Edges(isScattered).SelectMany(e => new[] { (e.I, e.I, 1.0), (e.J, e.J, 1), (e.I, e.J, -1), (e.J, e.I, -1) })];

    private static List<(int Row, int Column, double Value)> Poisson() =>
        [.. Neumann().Where(e => e.Row != e.Column), .. Enumerable.Range(0, N).Select(i => (i, i, 4.0))];

    private static double[] Wave(int n = N) => [.. Enumerable.Range(0, n).Select(i => Math.Sin(1.0 * i * i))];

    private static Preconditioner?[] Each(SparseMatrix a) =>
        [null, Preconditioners.None, Preconditioners.Ssor(a), Preconditioners.IncompleteCholesky(a)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_singular_system_with_a_rounded_b_gives_its_best_iterate(bool isScattered)
    {
        var a = SparseMatrix.FromEntries(N, Neumann(isScattered));
        double[] b = [.. a.Multiply(Wave()).Select(value => $"{value:G6}".Number())];
        Assert.All(Each(a), m =>
        {
            var result = Cg.Solve(a, b, new SolveOptions { Preconditioner = m, Tolerance = 1e-10 });
            Assert.Equal(SolveStatus.Singular, result.Status);
            Assert.Contains("outside its range", result.Message, StringComparison.Ordinal);
            Assert.InRange(Residual(a, b, result), 1e-10, 1e-6);
            var projected = Cg.Solve(
                a,
                b,
                new SolveOptions
                {
                    Preconditioner = m,
                    Tolerance = 1e-10,
                    NullSpace = NullSpace.Constant,
                }
            );
            Assert.Equal(SolveStatus.Converged, projected.Status);
            Assert.All(projected.X.Zip(Wave()), pair => Assert.Equal(pair.Second - Wave().Average(), pair.First, 1e-3));
        });
    }

    [Fact]
    public void A_vector_that_is_not_null_is_refused() =>
        Assert.Contains(
            "not null",
            Assert
                .Throws<ArgumentException>(() =>
                    Cg.Solve(SparseMatrix.FromEntries(N, Poisson()), Wave(), new SolveOptions { NullSpace = NullSpace.Constant })
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_empty_row_gets_zero_unless_b_is_outside_the_range()
    {
        var diagonal = SparseMatrix.FromEntries(2, [(0, 0, 1)]);
        Assert.Equal<double>([1, 0], AssertSolved(diagonal, [1, 0]).X);
        Assert.Equal(SolveStatus.Singular, Cg.Solve(diagonal, [1, 1]).Status);
        var graph = SparseMatrix.FromEntries(N + 1, Neumann(isScattered: true).Select(e => (e.Row + 1, e.Column + 1, e.Value)));
        Assert.All(Each(graph), m => Assert.Equal(0, AssertSolved(graph, graph.Multiply(Wave(N + 1)), m).X[0]));
        Assert.Contains("Row 1 ", Cg.Solve(graph, [1e-3, .. graph.Multiply(Wave(N + 1))[1..]]).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_negative_definite_matrix_has_its_signs_turned()
    {
        var a = SparseMatrix.FromEntries(N, Poisson().Select(e => e with { Value = -e.Value }));
        Assert.All(Each(a), m => Assert.Contains("signs", AssertSolved(a, Wave(), m).Message, StringComparison.Ordinal));
        AssertSolved(LinearOperator.FromFunction(N, (x, y) => a.Multiply(x).CopyTo(y)), Wave());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_row_of_the_identity_fixes_its_unknown(int sign)
    {
        static bool IsBoundary(int i) => i < Side || i % Side == 0;
        var inner = Poisson().Where(e => !IsBoundary(e.Row)).Select(e => e with { Value = sign * e.Value });
        var a = SparseMatrix.FromEntries(N, [.. inner, .. Enumerable.Range(0, N).Where(IsBoundary).Select(i => (i, i, 1.0))]);
        Assert.All(Each(a), m => Assert.Equal(Wave()[3], AssertSolved(a, Wave(), m).X[3]));
    }

    [Fact]
    public void Normal_equations_assembled_in_single_precision_are_solved_as_given()
    {
        var random = new Random(1);
        var a = new double[30, 30];
        foreach (var row in Enumerable.Range(0, 200).Select(_ => Enumerable.Range(0, 31).Select(_ => random.NextSingle() - 0.3f).ToArray()))
        {
            for (var k = 0; k < a.Length; k++)
                a[k / 30, k % 30] = (float)a[k / 30, k % 30] + row[k / 30] * (row[30] + 1) * row[k % 30];
        }

        Assert.Contains(Enumerable.Range(1, 29), j => a[0, j] != a[j, 0]);
        AssertSolved(LinearOperator.FromDense(a), Wave(30));
    }

    [Theory]
    [InlineData(0.5, 0, "not symmetric")]
    [InlineData(0, 1, "adds into its output")]
    public void A_faulty_operator_is_named_within_a_few_products(double skew, double kept, string cause)
    {
        var products = 0;
        var a = LinearOperator.FromFunction(N, (x, y) =>
        {
            products++;
            for (var i = 0; i < N; i++)
                y[i] = kept * y[i] + 2.1 * x[i] - (i > 0 ? (1 + skew) * x[i - 1] : 0) - (i + 1 < N ? (1 - skew) * x[i + 1] : 0);
        });
        var result = Cg.Solve(a, Wave());
        Assert.Equal(SolveStatus.InvalidOperator, result.Status);
        Assert.Contains(cause, result.Message, StringComparison.Ordinal);
        Assert.InRange(products, 1, 10);
    }

    [Fact]
    public void Compressed_rows_may_have_room_to_spare() =>
        Assert.Equal([2, 3], SparseMatrix.FromRows([0, 1, 2], [0, 1, 99, -1], [2, 3, double.NaN]).Multiply([1, 1]));

    [Fact]
    public void Each_column_has_the_bits_of_its_own_solve()
    {
        using var scratch = new Scratch();
        var path = Path.Combine(Paths.Root, "samples", "data", "plate.mtx");
        var a = MatrixMarket.ReadMatrix(path);
        double[][] sides = [Wave(a.Order), new double[a.Order], [.. Wave(a.Order).Reverse()]];
        var options = new SolveOptions { Preconditioner = Preconditioners.IncompleteCholesky(a) };
        string[] single = [.. sides.Select(b => Cg.Solve(a, b, options).Fingerprint)];
        Assert.Equal(single, Cg.SolveEach(a, sides, options).Select(result => result.Fingerprint));
        File.WriteAllLines(
            scratch["b.csv"],
            Enumerable.Range(0, a.Order).Select(i => string.Join(',', sides.Select(b => Lab.Files.Numbers.Write(b[i]))))
        );
        var ran = Cgf.Run("solve", path, "--rhs", scratch["b.csv"], "--preconditioner", "ic", "--out", scratch["x.mtx"], "--json");
        Assert.Equal(
            single,
            ran.Json.GetProperty("columns").EnumerateArray().Select(column => column.GetProperty("fingerprint").GetString())
        );
        Assert.Equal(single, MatrixMarket.ReadColumns(scratch["x.mtx"], a.Order).Select(x => Fingerprints.Of(x)));
    }

    [Fact]
    public void The_command_takes_a_null_space_by_name_or_from_a_file()
    {
        using var scratch = new Scratch();
        string[] solve =
        [
            "solve",
            scratch.Write("a.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n1\n-1\n1\n"),
            "--rhs",
            scratch.Write("b", "3 1"),
            "--json",
        ];
        Assert.Equal("Singular", Cgf.Run(solve).Field("status"));
        Assert.All(["constant", scratch.Write("v", "5 5")], kernel =>
            Assert.Equal(0.5, Cgf.Run([.. solve, "--null-space", kernel]).Json.GetProperty("x")[0].GetDouble(), 1e-12)
        );
        Cgf.Run([.. solve, "--null-space", "constants"]).AssertRefused("'constant' or a file");
    }

    [PublicDataTheory]
    [InlineData("bcsstk14")]
    [InlineData("1138_bus")]
    public void An_irregular_matrix_gives_the_same_bits_on_every_instruction_set(string name)
    {
        string[] arguments = ["solve", Paths.PublicData($"matrices/{name}.mtx"), "--max-iterations", "30", "--json"];
        Assert.All(["DOTNET_EnableAVX512", "DOTNET_EnableAVX2", "DOTNET_EnableHWIntrinsic"], setting =>
            Assert.Equal(Cgf.Run(arguments), Cgf.Spawn(arguments, (setting, "0")))
        );
    }

    [Fact]
    public void A_large_scattered_matrix_gives_the_same_bits_on_any_number_of_threads()
    {
        const int Order = 140_001;
        var random = new Random(1);
        var edges = Enumerable.Range(0, 2 * Order).Select(k => (I: k / 2, J: random.Next(Order)));
        var a = SparseMatrix.FromEntries(
            Order,
            edges.SelectMany(e => new[] { (e.I, e.I, 2.0), (e.J, e.J, 2), (e.I, e.J, -1), (e.J, e.I, -1) })
        );
        Assert.Equal(AssertSolved(a, Wave(Order)).Fingerprint, Cg.Solve(a, Wave(Order), new SolveOptions { Threads = 3 }).Fingerprint);
    }

    private static double Residual(LinearOperator a, double[] b, SolveResult result)
    {
        var residual = Math.Sqrt(a.Multiply(result.X.AsSpan()).Zip(b, (u, v) => (u - v) * (u - v)).Sum() / b.Sum(v => v * v));
        Assert.Equal(residual, result.RelativeResidual, 1e-15 + 1e-6 * residual);
        return residual;
    }

    private static SolveResult AssertSolved(LinearOperator a, double[] b, Preconditioner? m = null)
    {
        var result = Cg.Solve(a, b, new SolveOptions { Preconditioner = m });
        Assert.True(result.Status == SolveStatus.Converged && Residual(a, b, result) <= 1e-8, $"{m}: {result}");
        return result;
    }
}
