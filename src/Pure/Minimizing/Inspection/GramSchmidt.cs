using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>What parabolas along conjugate directions show of f on their span.</summary>
/// <param name="Newton">Newton's step there.</param>
/// <param name="Noise">The noise that they were measured above.</param>
/// <param name="InverseDiagonal">1/Hᵢᵢ for each axis that was given as a direction.</param>
/// <param name="Obstacle">What showed that f is no parabola along one of them.</param>
internal sealed record ConjugateBasis(NewtonStep Newton, double Noise, double[] InverseDiagonal, Obstacle? Obstacle)
{
    /// <summary>The noise is the height of many tiny kinks or jumps.</summary>
    public bool IsRough { get; init; }
}

/// <summary>
/// The conjugate direction method (Nocedal and Wright, "Numerical Optimization", section 5.1), on a Hessian H that is known only by
/// samples. Each direction is made conjugate to the earlier ones and then measured, at an interval of its own. So weak curvature is not
/// lost beside strong, and a direction of negative curvature leaves a sample below the centre.
/// </summary>
internal sealed class GramSchmidt
{
    /// <summary>Even in single precision a round gains a digit, and the limit on the interval is reached within so many.</summary>
    private const int MostRounds = 20;

    /// <summary>
    /// A direction that loses more than this share of its curvature is measured again, or errors would grow from each to the next.
    /// </summary>
    private const double MostRemoved = 0.25;

    /// <summary>What is left after a subtraction is believed down to this share of what was subtracted.</summary>
    private const double LeastLeft = 1e-6;

    /// <summary>
    /// A variable that f ignores still needs an interval, to be mixed with others. It gets this multiple of its first guess.
    /// </summary>
    private const double FlatInterval = 100;

    private readonly Sampler sampler;
    private readonly double noise;
    private readonly double target;
    private readonly double[] step;
    private readonly double[] inverseDiagonal;
    private readonly List<Parabola> conjugates = [];
    private readonly List<Parabola> degenerate = [];
    private double decrease;

    private GramSchmidt(Sampler sampler, double noise)
    {
        this.sampler = sampler;
        this.noise = noise;
        target = IntervalSelection.Target(sampler.Centre.Value, noise);
        step = new double[sampler.Centre.X.Length];
        inverseDiagonal = new double[step.Length];
    }

    /// <summary>The basis made of these rays, each with a guess at its interval. Only a plateau lets it go on past an obstacle.</summary>
    public static ConjugateBasis Measure(Sampler sampler, Parabola[] guesses, double noise)
    {
        // Without a gradient, the errors of all the cross terms add up in each direction.
        var process = new GramSchmidt(sampler, sampler.Run.Objective.IsDifferenced ? Math.Sqrt(guesses.Length) * noise : noise);
        Obstacle? obstacle = null;
        foreach (var guess in guesses)
        {
            if (sampler.Refusal is not null || obstacle is not (null or Obstacle.Plateau))
                break;
            var found = process.Add(guess);
            obstacle = found is null or Obstacle.Plateau ? obstacle ?? found : found;
        }

        process.SampleDegenerateTogether();
        return new ConjugateBasis(new NewtonStep(process.step, process.decrease), noise, process.inverseDiagonal, obstacle);
    }

    /// <summary>Conjugates and measures a direction in turn, until little is removed. Returns the obstacle, if it meets one.</summary>
    private Obstacle? Add(Parabola guess)
    {
        var candidate = Conjugated(new Candidate(guess), KnownCrossTerms(guess));
        for (var round = 1; ; round++)
        {
            var measured = Remeasured(candidate);
            if (Smoothness.ObstacleAlong(sampler, measured, noise) is { } obstacle && !IsRoundingOfX(obstacle, measured))
                return obstacle;
            var parabola = measured.IsFlat ? Flat(measured, candidate, guess) : measured.ByGradient(sampler);
            candidate = candidate with { Parabola = parabola, LastRemoved = 0 };
            if (!parabola.IsHeldByBound)
                candidate = Conjugated(candidate, CrossTerms(parabola));
            if (round == MostRounds || !HasCancelled(candidate, parabola))
                break;
            candidate = Widened(candidate);
        }

        if (guess.Ray.Axis is { } axis)
            inverseDiagonal[axis] = 1 / (candidate.RemovedCurvature + candidate.Parabola.AsCurvature(PositiveSecond(candidate.Parabola)));
        Include(candidate.Parabola);
        return null;
    }

    /// <summary>Curvature below ε of what was removed is rounding, which limits the interval.</summary>
    private Parabola Remeasured(in Candidate candidate)
    {
        var limit = Math.Sqrt(target / Rounding.Epsilon) / Math.Sqrt(candidate.RemovedCurvature);
        return IntervalSelection.Fit(sampler, candidate.Parabola.Ray, candidate.Parabola.Interval, noise, limit);
    }

    /// <summary>Where a fit is exact, a mix of variables shows only the rounding of x.</summary>
    private bool IsRoundingOfX(Obstacle obstacle, in Parabola measured) =>
        obstacle is not Obstacle.Plateau
        && sampler.At.ValueIsZero
        && measured.Ray.Vector is not null
        && Math.Abs(sampler.Centre.Value) <= Math.Abs(measured.SecondDifference);

    private Parabola Flat(in Parabola measured, in Candidate candidate, in Parabola guess)
    {
        var interval = FlatInterval * guess.Interval;
        var isIgnored = candidate.RemovedCurvature == 0 && sampler.RoomAlong(guess.Ray).AllowsBothSides(interval);
        var flat = isIgnored ? Parabola.Sample(sampler, guess.Ray, interval) : measured;
        return flat with { FirstDifference = 0, SecondDifference = 0, IsFlat = true };
    }

    private bool HasCancelled(in Candidate candidate, in Parabola before) =>
        candidate.LastRemoved > MostRemoved * PositiveSecond(before) && double.IsFinite(candidate.Parabola.SecondDifference);

    /// <summary>With the interval at which the curvature that is left should give the target difference.</summary>
    private Candidate Widened(in Candidate candidate)
    {
        var parabola = candidate.Parabola;
        var left = Math.Max(Math.Abs(parabola.SecondDifference), LeastLeft * candidate.LastRemoved);
        return candidate with { Parabola = parabola with { Interval = parabola.Interval * Math.Sqrt(target) / Math.Sqrt(left) } };
    }

    /// <summary>The second difference, raised to the least that could have been measured. That keeps the model positive definite.</summary>
    private double PositiveSecond(in Parabola parabola) => Math.Max(parabola.SecondDifference, target / 10);

    /// <summary>
    /// Adds the step to the parabola's minimizer within the bounds. Later directions are not mixed with one that is at a bound.
    /// </summary>
    private void Include(in Parabola parabola)
    {
        var room = sampler.RoomAlong(parabola.Ray);
        var second = PositiveSecond(parabola);
        var intervals = Math.Clamp(-parabola.FirstDifference / second, -room.Below / parabola.Interval, room.Above / parabola.Interval);
        decrease -= intervals * (parabola.FirstDifference + second * intervals / 2);
        AddTo(step, parabola, intervals);
        if (parabola.IsCentral)
            conjugates.Add(parabola);
        var hasNoSlopeAtBound = !parabola.IsCentral && Math.Abs(parabola.FirstDifference) <= Math.Abs(parabola.SecondDifference);
        if (parabola.IsFlat || hasNoSlopeAtBound)
            degenerate.Add(parabola);
    }

    /// <summary>u·H·v for one interval u of a new direction and v of each earlier one, where H·v is known. They cost no call.</summary>
    private double[] KnownCrossTerms(Parabola guess) =>
        [.. conjugates.Select(earlier => earlier.HessianProduct is { } product ? guess.Interval * sampler.Dot(guess.Ray, product) : 0)];

    /// <summary>The same for a direction that has been measured: from H·u, or else from two more values each.</summary>
    private double[] CrossTerms(Parabola parabola) =>
        parabola.HessianProduct is { } product
            ? [.. conjugates.Select(earlier => earlier.Interval * sampler.Dot(earlier.Ray, product))]
            : [.. conjugates.Select(earlier => CrossTermByValues(parabola, earlier))];

    /// <summary>2·u·H·v = (u + v)·H·(u + v) − u·H·u − v·H·v.</summary>
    private double CrossTermByValues(in Parabola u, in Parabola v)
    {
        if (!sampler.Run.Objective.IsDifferenced || IsPinned(u.Ray))
            return 0;
        var side = u.IsCentral ? 1 : u.Side;
        var sum = new double[step.Length];
        AddTo(sum, u, side);
        AddTo(sum, v, 1);
        var ahead = sampler.Rise(Ray.Along(sum), 1);
        var second = u.IsCentral ? ahead + sampler.Rise(Ray.Along(sum), -1) : 2 * (ahead - side * u.FirstDifference - v.FirstDifference);
        return side * (second - u.SecondDifference - v.SecondDifference) / 2;
    }

    private bool IsPinned(Ray ray)
    {
        var room = sampler.RoomAlong(ray);
        return room.Below + room.Above < sampler.LeastStep(ray);
    }

    /// <summary>u ← u − Σ (u·H·v / v·H·v)·v over the earlier directions v, with its differences and H·u brought along.</summary>
    private Candidate Conjugated(in Candidate candidate, double[] crossTerms)
    {
        var u = candidate.Parabola;
        var vector = new double[step.Length];
        var product = u.HessianProduct?.ToArray();
        var first = u.FirstDifference;
        var removed = 0.0;
        AddTo(vector, u, 1 / u.Interval);
        foreach (var (j, v) in conjugates.Index())
        {
            var share = double.IsFinite(crossTerms[j]) ? crossTerms[j] / PositiveSecond(v) : 0;
            if (share == 0)
                continue;
            AddTo(vector, v, -share / u.Interval);
            if (product is not null && v.HessianProduct is not null)
                sampler.Run.Vectors.AddScaled(product, -share, v.HessianProduct, product);
            first -= share * v.FirstDifference;
            removed += share * crossTerms[j];
        }

        if (!(removed > 0))
            return candidate;
        var conjugate = u with
        {
            Ray = u.Ray with { Vector = vector },
            FirstDifference = first,
            SecondDifference = u.SecondDifference - removed,
            HessianProduct = product,
        };
        return new Candidate(conjugate, removed, candidate.RemovedCurvature + u.AsCurvature(removed));
    }

    /// <summary>
    /// Directions that are flat, or meet their bounds at no slope, show nothing alone. They may fall together, as x·y·z does at 0, and the
    /// sampler then keeps the lower point.
    /// </summary>
    private void SampleDegenerateTogether()
    {
        if (degenerate.Count < 2 || sampler.Refusal is not null)
            return;
        var mix = new double[step.Length];
        foreach (var (k, parabola) in degenerate.Index())
            AddTo(mix, parabola, parabola.IsCentral ? Scatter.At(k) : parabola.Side * Math.Abs(Scatter.At(k)));

        // A conjugated direction has errors, which a longer step would take for curvature.
        var limit = degenerate.TrueForAll(parabola => parabola.Ray.Vector is null) ? double.MaxValue : 1;
        IntervalSelection.Fit(sampler, Ray.Along(mix), 1, noise, limit);
    }

    /// <summary>Adds so many intervals of a parabola's ray.</summary>
    private void AddTo(double[] sum, in Parabola parabola, double intervals)
    {
        if (parabola.Ray.Vector is { } vector)
            sampler.Run.Vectors.AddScaled(sum, intervals * parabola.Interval, vector, sum);
        else if (parabola.Ray.Axis is { } axis)
            sum[axis] += intervals * parabola.Interval;
    }

    /// <summary>A direction on its way into the basis.</summary>
    /// <param name="Parabola">f along it.</param>
    /// <param name="LastRemoved">What the last conjugation took from its second difference.</param>
    /// <param name="RemovedCurvature">What all of them have taken from its curvature.</param>
    private readonly record struct Candidate(Parabola Parabola, double LastRemoved = 0, double RemovedCurvature = 0);
}
