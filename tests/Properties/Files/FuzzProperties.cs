using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using CgFunctional.Checkpoints;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Matrices;
using CgFunctional.Lab.Problems.Cutest;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Tests.Properties.Files;

/// <summary>Every parser answers damaged input with a result or its own clear error, and nothing else.</summary>
public class FuzzProperties
{
    private const int Mutants = 1500;

    [Fact]
    public void Objectives() =>
        Fuzz("sum(i=1..n-1, 100*(x[i+1]-x[i]^2)^2 + if(i < 3, sum(j=1..i, exp(x[j])), min(1, x[1])))", text =>
            Formula.ParseProblem(text, "1,2", 5)
        );

    [Fact]
    public void Starts() => Fuzz("x=-1.2, y=1e3", text => Formula.ParseProblem("x^2 + y^2", text));

    [Fact]
    public void Rules_and_directions() =>
        Fuzz("max(prp+, dot(g, g - norm(g)/norm(g0)*g0)/(2.1*dot(d,y)))@-g + if(beta > 0, beta*d, s) - dot(g,d)/hz*y", text =>
            Formula.ParseRule(text.Split('@')[0], text.Split('@')[^1]).Direction(Products.Of([1, 2], [2, 0], [-3, 1]))
        );

    [Fact]
    public void Paper_notation() =>
        Fuzz(@"\beta_k = \max\{0, \frac{g_k^T (y_{k-1} - 2 s_{k-2})}{\|g_{k-1}\|^2 + |\langle g_k, d_{k-1}\rangle|}\}", text =>
            Formula.ParseRule(text)
        );

    [Fact]
    public void Methods() =>
        Fuzz(
            "[a]\nlet z = y + t*s\nbeta = g'*z/(d'*z)\nparam t = 1\nline-search = gll\nc3 = 4\naccept = f < f0\n[hz]\nmemory = 2\n",
            text => MethodsFile.Read(Open(text))
        );

    [Fact]
    public void Claims() =>
        Fuzz("0 <= beta <= fr and (dot(g,dnew) < -c2*sum(1/dot(g0,g0)) or prev(alpha) != L^0.5)", text =>
            Claim.AboutAnyStep(Rules.Dy, text).Verify(new VerifyOptions { Runs = 2 }).ToString()
        );

    [Fact]
    public void Sif_files() =>
        Fuzz(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "CHAIN.SIF")), text =>
            Sif.Read(new Deck(Open(text)), new Parameters(null), null)
        );

    [Fact]
    public void Matrices()
    {
        foreach (
            var sample in new[]
            {
                "coordinate real symmetric\n% c\n3 3 4\n1 1 4\n2 1 -1.5D0\n2 2 3\n3 3 1\n",
                "array integer general\n2 2\n4\n1\n1\n3\n",
            }
        )
        {
            Fuzz("%%MatrixMarket matrix " + sample, text =>
                new ArrayFiles(TableOptions.None).Matrix(Open(text)) is var a
                    ? Cg.Solve(
                        a,
                        [.. Enumerable.Repeat(1.0, a.Order)],
                        new SolveOptions { Preconditioner = Preconditioners.IncompleteCholesky(a) }
                    )
                    : null
            );
        }
    }

    [Fact]
    public void Vectors()
    {
        foreach (
            var sample in new[]
            {
                "b\n1.5\n 2\n-3e2\n",
                ";b\n0;1,5\n1;2\n2;\"1.234\"\n",
                "[1, 2,\n 3]",
                "%%MatrixMarket matrix coordinate real general\n3 1 2\n1 1 2\n3 1 4\n",
            }
        )
        {
            Fuzz(sample, text => new ArrayFiles(TableOptions.None).Columns(Open(text), new PlainVectors(3, mostColumns: 1))[0][2]);
        }
    }

    [Fact]
    public void Suites() =>
        Fuzz("# c\nbowl | x^2 + y^2 | x=1, y=2\nwood\nchain | sum(i=1..n, x[i]^2) | 1 | 3\n", text => new Suite(
            "fuzzed",
            new SuiteReader(_ => null).Read(Open(text))
        ));

    [Fact]
    public void Results() =>
        Fuzz(
            $"{ResultsWriter.Header}\nwood,4,a,1,7,9,8,1.5e-16,1e-07,0.03,Converged,\"m, n\",s,1\nwood,4,\"'-b\",0,1,3,3,NaN,5,0.1,Stalled,m,s,1\n",
            text => Lab.Reports.Figures.Profile(new Report(ResultsReader.Read(Open(text)).Rows), Cost.Time)
        );

    [Fact]
    public void Counterexamples() =>
        Fuzz(
            """
            {"format":"cgf-counterexample","version":1,"claim":{"id":"c","statement":"beta<=mu","parameters":{"mu":0}},"rule":{"name":"r","parameters":{},"beta":"fr"},
            "hypothesis":{"steps":"wolfe","c1":0.04,"c2":0.6},"function":{"curvatures":[1,2],"ridges":[{"kind":"dip","weight":0.1,"forms":[[1,2,3]]}]},"start":[1,1],"alphas":[0.5,0.3]}
            """,
            text => Counterexample.Parse(text, "fuzzed").Replay()
        );

    [Fact]
    public void Certificates() =>
        Fuzz(
            Claim.About(Rules.Dy, LineSearch.Wolfe(), "beta >= 0").Prove().Certificate?.Replace("  ", "", StringComparison.Ordinal) ?? "",
            text => Lab.Proofs.Checking.Checker.Fault(Lab.Proofs.Checking.Certificate.Parse(text, "fuzzed"), CancellationToken.None)
        );

    [Fact]
    public void Checkpoints()
    {
        var path = Path.GetTempFileName();
        var problem = TestProblem.Named("wood").Create(4);
        Cg.Minimize(
            problem.Objective,
            problem.Start.AsSpan(),
            new MinimizeOptions
            {
                Memory = 2,
                MaxIterations = 5,
                Checkpoint = new CheckpointOptions(path),
            }
        );
        var saved = File.ReadAllBytes(path);
        File.Delete(path);
        Prop.ForAll(Drawn.Arbitrary(draw => new DamagedBytes(draw, saved)), damaged => AssertRefused(damaged.Bytes))
            .Check(Seeded.Config.WithMaxTest(Mutants));

        static void AssertRefused(byte[] bytes)
        {
            Assert.Throws<InvalidDataException>(() => CheckpointFile.Read(new MemoryStream(bytes), "fuzzed"));

            // With its checksum mended, the damage reaches the reader itself.
            var body = bytes[..Math.Max(0, bytes.Length - SHA256.HashSizeInBytes)];
            Assert.True(
                Record.Exception(() => CheckpointFile.Read(new MemoryStream([.. body, .. SHA256.HashData(body)]), "fuzzed"))
                    is null
                        or InvalidDataException
            );
        }
    }

    /// <summary>Unless they spell a number, which is a matrix of one entry.</summary>
    [Property(MaxTest = 300)]
    public void Arbitrary_bytes_are_never_a_matrix(byte[] bytes, bool asGzip)
    {
        byte[] noise = [.. asGzip ? new byte[] { 0x1F, 0x8B, 8, 0 } : [], .. bytes];
        if (double.TryParse(noise, CultureInfo.InvariantCulture, out _))
            return;
        Assert.Throws<InputException>(() =>
            new ArrayFiles(TableOptions.None).Matrix(TextFile.From("noise", new MemoryStream(noise), 1 << 20))
        );
    }

    private static TextFile Open(string text) => TextFile.From("fuzzed", new MemoryStream(Encoding.UTF8.GetBytes(text)), 1 << 20);

    private static void Fuzz(string sample, Func<string, object?> parse)
    {
        var accepted = 0;
        parse(sample);
        Prop.ForAll(Drawn.Arbitrary(draw => new DamagedText(draw, sample)), damaged =>
            {
                var error = Record.Exception(() => parse(damaged.Text));
                if (error is not (null or InputException))
                    Assert.Fail($"{error}");
                accepted += error is null ? 1 : 0;
            })
            .Check(Seeded.Config.WithMaxTest(Mutants));

        // Both outcomes must occur, or the mutants test nothing.
        Assert.InRange(accepted, 10, Mutants - 10);
    }
}
