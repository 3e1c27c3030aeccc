using System.Globalization;

namespace CgFunctional.Tests.Regression.Minimizing;

/// <summary>Small runs on one thread share their vectors, which no caller may be able to tell.</summary>
public class SmallRunTests
{
    private static readonly MinimizeOptions Options = new() { GradientTolerance = 1e-6 };
    private static readonly Problem Valley = TestProblem.Named("ext_rosenbrock").Create(12);
    private static readonly Problem Chain = TestProblem.Named("fletchcr").Create(12);

    [Fact]
    public void A_later_run_leaves_an_earlier_result_alone_and_repeats_it()
    {
        var first = Minimize(Valley);
        var fingerprint = first.Fingerprint;
        Minimize(Chain);
        Assert.Equal((fingerprint, fingerprint), (first.Fingerprint, Minimize(Valley).Fingerprint));
    }

    [Fact]
    public void A_run_inside_an_objective_disturbs_neither()
    {
        var alone = Minimize(Chain).Fingerprint;
        var nesting = Objective.From(
            (x, gradient) =>
            {
                Assert.Equal(alone, Minimize(Chain).Fingerprint);
                return Valley.Objective.Evaluate(x, gradient);
            }
        );
        var plain = Valley with { Objective = Objective.From(Valley.Objective.Evaluate) };
        Assert.Equal(Minimize(plain).Fingerprint, Minimize(Valley with { Objective = nesting }).Fingerprint);
    }

    [Fact]
    public void An_objective_that_throws_does_not_spoil_the_next_run()
    {
        var expected = Minimize(Valley).Fingerprint;
        var calls = 0;
        var failing = Objective.From((x, gradient) => ++calls < 20 ? Chain.Objective.Evaluate(x, gradient) : throw new IOException());
        Assert.Throws<IOException>(() => Minimize(Chain with { Objective = failing }));
        Assert.Equal(expected, Minimize(Valley).Fingerprint);
    }

    [Fact]
    public void A_repeated_run_allocates_little_however_long_it_is()
    {
        // A collection set off by another test can add to this thread's count, so the least of a few runs is the true one.
        var bytes = Enumerable
            .Range(0, 5)
            .Min(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                Minimize(Valley);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
        Assert.InRange(bytes, 0, 1500);
    }

    [Fact]
    public void A_message_read_later_and_in_another_culture_is_the_same()
    {
        var expected = Minimize(Valley).Message;
        var unread = Minimize(Valley);
        Minimize(Chain);
        var culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = new() { NumberDecimalSeparator = "," } };
        var message = unread.Message;
        CultureInfo.CurrentCulture = culture;
        Assert.Equal(expected, message);
        Assert.Matches(@"norm \d\.\d", message);
    }

    private static MinimizeResult Minimize(Problem problem) => Cg.Minimize(problem.Objective, problem.Start.AsSpan(), Options);
}
