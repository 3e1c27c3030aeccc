using System.Collections.Immutable;
using System.Diagnostics;
using CgFunctional.Checkpoints;
using CgFunctional.Lab.Campaigns;
using CgFunctional.Lab.Files;
using CgFunctional.Pure;
using static System.FormattableString;

namespace CgFunctional.Lab;

/// <summary>
/// Every entrant on every problem of a suite, under one search, stop rule and budget. Everything but the times is the same on any number of
/// threads.
/// </summary>
public sealed class Campaign
{
    private readonly Suite suite;
    private readonly ImmutableArray<Entrant> entrants;

    /// <summary>Entrants must have distinct names.</summary>
    public Campaign(Suite suite, IEnumerable<Entrant> entrants)
    {
        this.suite = suite ?? throw new ArgumentNullException(nameof(suite));
        this.entrants = [.. entrants];
        Require.That(
            !this.entrants.IsEmpty && this.entrants.DistinctBy(entrant => entrant.Name).Count() == this.entrants.Length,
            $"A campaign needs at least one entrant, and a different name for each.",
            nameof(entrants)
        );
        Options = suite.Options;
    }

    /// <summary>
    /// The settings for every run; by default the suite's. Its rule is ignored. Where it names no search, the rules all get strong Wolfe.
    /// </summary>
    public MinimizeOptions Options { get; init; }

    /// <summary>The part to run; null for all.</summary>
    public Shard? Shard { get; init; }

    /// <summary>Runs at a time. Default: all cores.</summary>
    public int Threads
    {
        get;
        init => field = (int)Require.AtLeast(value, 1, nameof(Threads));
    } = Environment.ProcessorCount;

    /// <summary>False spares the warming up and the repeats, and leaves out the times.</summary>
    internal bool MeasuresTime { get; init; } = true;

    /// <summary>Told the rows done and the rows planned, from any thread.</summary>
    public Action<int, int>? Progress { get; init; }

    /// <summary>
    /// Runs the campaign, and returns its rows in order. With a path, each row is saved as it finishes, and rows already there are not run
    /// again.
    /// </summary>
    /// <exception cref="InputException">The file was made with other settings, or is in use.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled; finished rows are saved.</exception>
    public ImmutableArray<ResultRow> Run(string? path = null, CancellationToken cancellationToken = default)
    {
        var settings = Invariant($"suite={suite.Name} problems={suite.Problems.Length} hash={Hash(suite)} {Describe(Options)}");
        var methods = entrants.ToDictionary(
            entrant => entrant.Name,
            entrant =>
                Identify(OptionsFor(entrant).ToMethod())
                + (suite.HasEquations ? $"; on equations, that rule by {Runs.DescribeProjection(OptionsFor(entrant))}" : "")
        );

        // Runs are dealt out in turn, with the entrants rotated for each problem, so that shards are even and each has some of every
        // entrant.
        int Rotation(int problem) =>
            problem / (int)((Shard?.Count ?? 1) / System.Numerics.BigInteger.GreatestCommonDivisor(Shard?.Count ?? 1, entrants.Length));
        var plan = suite
            .Problems.SelectMany(
                (problem, p) =>
                    entrants.Select(
                        (entrant, e) =>
                            (
                                Problem: problem,
                                Entrant: entrant,
                                Key: (problem.Name, problem.N, entrant.Name),
                                Turn: (long)p * entrants.Length + (e + Rotation(p)) % entrants.Length
                            )
                    )
            )
            .ToList();
        var share = plan.Where(job => Shard is null || job.Turn % Shard.Count == Shard.Index - 1).ToList();
        using var log = path is null ? null : ResultsLog.Open(path, settings, methods);
        var done = share.Count(job => log?.Find(job.Key) is not null);
        if (MeasuresTime && done < share.Count)
            Timing.WarmUp(suite.Problems, [.. entrants.Select(OptionsFor)], cancellationToken);
        var rows = Workers.Map(share, Threads, job =>
        {
            if (log?.Find(job.Key) is { } saved)
                return saved;
            var row = Measure(job.Problem, job.Entrant, cancellationToken) with { Method = methods[job.Entrant.Name], Settings = settings };
            cancellationToken.ThrowIfCancellationRequested();
            log?.Append(row);
            Progress?.Invoke(Interlocked.Increment(ref done), share.Count);
            return row;
        });
        log?.Finish(plan.Select(job => job.Key));
        return [.. rows];
    }

    internal static string Describe(MinimizeOptions options) =>
        Invariant(
            $"tol={Numbers.Write(options.GradientTolerance)} norm={(options.Norm == Norm.Infinity ? "inf" : "2")} max-iterations={options.MaxIterations}"
        ) + (options.MaxEvaluations == long.MaxValue ? "" : Invariant($" max-evaluations={options.MaxEvaluations}"));

    internal MinimizeOptions OptionsFor(Entrant entrant) =>
        Options with
        {
            GradientTolerance = Options.GradientTolerance,
            Rule = entrant.Rule,
            Restart = entrant.Restart ?? Options.Restart,
            Memory = entrant.Memory ?? Options.Memory,
            LineSearch = entrant.LineSearch ?? Options.LineSearch ?? (entrant.Rule is null ? null : LineSearch.StrongWolfe()),
            Checkpoint = null,
            Progress = null,
        };

    internal static string Hash(Suite suite) =>
        Fingerprints.OfText(
            string.Concat(suite.Problems.Select(p => $"{p.Name} {p.N} {p.Definition} {Fingerprints.Of(p.Start.AsSpan())}"))
        );

    private static string Identify(Method method)
    {
        try
        {
            return Checkpoint.Identify(method);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A lambda that throws still gets its rows, which will say so.
            return method.ToString();
        }
    }

    private ResultRow Measure(Problem problem, Entrant entrant, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var clock = Stopwatch.StartNew();
        try
        {
            var options = OptionsFor(entrant);
            var (_, row) = Runs.Solve(problem, options, cancellation);
            var seconds = MeasuresTime
                ? Timing.Best(clock.Elapsed.TotalSeconds, () => Runs.Solve(problem, options, cancellation))
                : double.NaN;
            return row() with { Solver = entrant.Name, Seconds = seconds };
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return new ResultRow(problem.Name, problem.N, entrant.Name, false, 0, 0, 0, double.NaN, double.NaN)
            {
                Seconds = clock.Elapsed.TotalSeconds,
                Status = $"{e.GetType().Name}: {Names.Shorten(e.Message, 200)}",
            };
        }
    }
}
