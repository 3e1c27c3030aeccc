using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// Newton's step on the span of some rays, by Gram-Schmidt in the metric of the Hessian. Each direction is measured after it has been made
/// conjugate to the earlier ones, at a width of its own. So weak curvature is not lost beside strong, and a direction that curves down
/// leaves a lower sample. Local to one transition.
/// </summary>
internal sealed class ConjugateBasis(Sampler sampler, double noise)
{
    /// <summary>Even in single precision a round gains a digit, and the limit on the width is reached within so many.</summary>
    private const int MostRounds = 20;

    /// <summary>
    /// A direction that loses more than this share of its bend is measured again, or errors would grow from each to the next.
    /// </summary>
    private const double MostRemoved = 0.25;

    private readonly List<Section> basis = [];
    private readonly List<Section> undecided = [];
    private readonly double target = Section.Target(sampler.Centre.Value, noise);
    private Sampler sampler = sampler;

    public Sampler Sampler => sampler;

    public NewtonStep Newton { get; private set; } = new(new double[sampler.Centre.X.Length], 0);

    public Obstacle? Obstacle { get; private set; }

    /// <summary>The inverse of the curvature along each axis that was given as a ray.</summary>
    public double[] InverseDiagonal { get; } = new double[sampler.Centre.X.Length];

    /// <summary>The bend that a section is taken to have if it shows less.</summary>
    private double Floor => target / 10;

    public ConjugateBasis Spanning(IEnumerable<(Ray Ray, double Guess)> rays)
    {
        foreach (var (ray, guess) in rays)
        {
            if (sampler.Refusal is null && Obstacle?.Kind is null or ObstacleKind.Plateau)
                Add(ray, guess);
        }

        MixUndecided();
        return this;
    }

    private void Add(Ray ray, double guess)
    {
        // The products of the earlier directions give the couplings for nothing.
        var section = new Section(ray, guess, 0, 0, 0);
        (section, var removed) = Conjugated(section, [.. basis.Select(b => b.Product is { } p ? guess * sampler.Along(ray, p) : 0)]);
        var curvature = removed / guess / guess;
        for (var round = 1; ; round++)
        {
            // Curvature below ε of what was removed is rounding.
            var limit = Math.Sqrt(target / Rounding.Epsilon) / Math.Sqrt(curvature);
            var measured = Section.Fit(ref sampler, section.Ray, section.Width, noise, limit);
            if (Obstacle.Along(ref sampler, measured, noise) is { } found && !IsRounding(found))
            {
                Obstacle = Obstacle is not null && found.Kind == ObstacleKind.Plateau ? Obstacle : found;
                return;
            }

            var (tilt, bend) = measured.IsFlat ? (0, 0) : Obstacle.ByGradient(sampler, measured);
            section = measured with { Tilt = tilt, Bend = bend };
            if (measured.IsFlat && curvature == 0 && sampler.Room(ray) is var (below, above, _) && Math.Min(below, above) >= 100 * guess)
                section = Section.Sample(ref sampler, ray, 100 * guess, 0).Section with { Tilt = 0, Bend = 0, IsFlat = true };
            var isHeld = section.Side * section.Tilt > Math.Abs(section.Bend);
            (section, removed) = isHeld ? (section, 0) : Conjugated(section, Couplings(section));
            curvature += removed / section.Width / section.Width;
            if (!(removed > MostRemoved * Math.Max(bend, Floor) && double.IsFinite(section.Bend)) || round == MostRounds)
                break;
            section = section with
            {
                Width = section.Width * Math.Sqrt(target) / Math.Sqrt(Math.Max(Math.Abs(section.Bend), 1e-6 * removed)),
            };
        }

        if (ray.Axis >= 0)
            InverseDiagonal[ray.Axis] = 1 / (curvature + Math.Max(section.Bend, Floor) / section.Width / section.Width);
        Include(section);
    }

    /// <summary>Where a fit is exact, a mix of variables shows only the rounding of x.</summary>
    private bool IsRounding(Obstacle found) =>
        sampler.HasVanished
        && found.Section.Ray.Vector is not null
        && Math.Abs(sampler.Centre.Value) <= Math.Abs(found.Section.Bend)
        && found.Kind != ObstacleKind.Plateau;

    /// <summary>A direction at a bound is judged within its room, and later ones are not mixed with it.</summary>
    private void Include(in Section section)
    {
        var (below, above, _) = sampler.Room(section.Ray);
        var bend = Math.Max(section.Bend, Floor);
        var widths = Math.Clamp(-section.Tilt / bend, -below / section.Width, above / section.Width);
        Newton = Newton with { Promise = Newton.Promise - widths * (section.Tilt + bend * widths / 2) };
        AddTo(Newton.Step, section, widths);
        if (section.Side == 0)
            basis.Add(section);
        if (section.IsFlat || (section.Side != 0 && Math.Abs(section.Tilt) <= Math.Abs(section.Bend)))
            undecided.Add(section);
    }

    /// <summary>u·H·v for one width of the section and of each earlier one: from its product, or else from two values each.</summary>
    private double[] Couplings(Section section) =>
        [.. basis.Select(other => section.Product is { } p ? other.Width * sampler.Along(other.Ray, p) : Coupling(section, other))];

    private double Coupling(in Section section, in Section other)
    {
        if (
            sampler.Run.Objective is { IsDifferenced: false }
            || (sampler.Room(section.Ray) is var (below, above, least) && below + above < least)
        )
        {
            return 0;
        }

        var both = new double[Newton.Step.Length];
        var side = section.Side == 0 ? 1 : section.Side;
        AddTo(both, section, side);
        AddTo(both, other, 1);
        var ahead = sampler.Rise(Ray.Along(both), 1);
        var sum = section.Side == 0 ? ahead + sampler.Rise(Ray.Along(both), -1) : 2 * (ahead - side * section.Tilt - other.Tilt);
        return side * (sum - section.Bend - other.Bend) / 2;
    }

    /// <summary>The section less its parts along the earlier ones, and the bend that went with those.</summary>
    private (Section Section, double Removed) Conjugated(in Section section, double[] couplings)
    {
        var vector = new double[Newton.Step.Length];
        var product = section.Product?.ToArray();
        var tilt = section.Tilt;
        var removed = 0.0;
        AddTo(vector, section, 1 / section.Width);
        for (var j = 0; j < basis.Count; j++)
        {
            var share = double.IsFinite(couplings[j]) ? couplings[j] / Math.Max(basis[j].Bend, Floor) : 0;
            if (share == 0)
                continue;
            AddTo(vector, basis[j], -share / section.Width);
            if (product is not null && basis[j].Product is { } other)
                sampler.Run.Vectors.AddScaled(product, -share, other, product);
            tilt -= share * basis[j].Tilt;
            removed += share * couplings[j];
        }

        var conjugate = section with { Ray = section.Ray with { Vector = vector }, Tilt = tilt, Bend = section.Bend - removed };
        return removed > 0 ? (conjugate with { Product = product }, removed) : (section, 0);
    }

    /// <summary>
    /// Rays that are flat, or meet their bounds at no slope, show nothing alone. They may fall together, as x·y·z does at 0.
    /// </summary>
    private void MixUndecided()
    {
        if (undecided.Count < 2 || sampler.Refusal is not null)
            return;
        var mix = new double[Newton.Step.Length];
        foreach (var (k, section) in undecided.Index())
            AddTo(mix, section, section.Side == 0 ? Scatter.At(k) : section.Side * Math.Abs(Scatter.At(k)));
        Section.Fit(
            ref sampler,
            Ray.Along(mix),
            1,
            noise,
            undecided.TrueForAll(section => section.Ray.Vector is null) ? double.MaxValue : 1
        );
    }

    private void AddTo(double[] sum, in Section section, double widths)
    {
        if (section.Ray.Vector is { } vector)
            sampler.Run.Vectors.AddScaled(sum, widths * section.Width, vector, sum);
        else
            sum[section.Ray.Axis] += widths * section.Width;
    }
}
