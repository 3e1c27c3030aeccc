using CgFunctional.Pure.LineSearches;

namespace CgFunctional.Pure.Inspection;

/// <summary>What keeps a point from being called a smooth minimum.</summary>
internal enum Obstacle
{
    None,
    Kink,
    Wall,
    Plateau,
    WrongGradient,
}

/// <summary>
/// A quadratic model of f on the span of some rays, measured by sections. While it is ill-conditioned, it is measured again along its
/// eigenvectors, each at its own width. That resolves weak curvature, and puts a sample on any direction that curves down.
/// </summary>
internal sealed class LocalModel
{
    private const int MostPasses = 3;
    private readonly double noise;
    private Sampler sampler;

    public LocalModel(in Sampler sampler, IReadOnlyList<(Ray Ray, double Guess)> rays, double noise)
    {
        (this.sampler, this.noise, Step) = (sampler, noise, new double[sampler.Centre.X.Length]);
        First = [.. rays.Select(ray => Measure(ray.Ray, ray.Guess))];
        foreach (var edge in First.Where(section => section.Side != 0 && !section.IsFlat))
            AddEdge(edge);
        SampleUndecided();
        Section[] basis = [.. First.Where(section => section.Side == 0)];
        for (var pass = 1; Obstacle is Obstacle.None or Obstacle.Plateau && this.sampler.Refusal is null && basis.Length > 0; pass++)
            basis = Solve(basis, isLast: pass == MostPasses);
    }

    public Sampler Sampler => sampler;

    /// <summary>The sections along the given rays.</summary>
    public Section[] First { get; }

    public Obstacle Obstacle { get; private set; }

    /// <summary>The section that showed the obstacle.</summary>
    public Section Culprit { get; private set; }

    /// <summary>Newton's step, with each curvature taken as positive.</summary>
    public double[] Step { get; }

    /// <summary>What the step should gain.</summary>
    public double Decrease { get; private set; }

    /// <summary>Every section was a parabola or flat, so the step is the distance to the minimizer.</summary>
    public bool IsQuadratic { get; private set; } = true;

    /// <summary>Every section bent upwards, or rose from its bound.</summary>
    public bool IsConvex { get; private set; } = true;

    /// <summary>The curvature at a width, over that at four times the width: 1 on a parabola, 4 at a kink and 16 at a jump.</summary>
    public static double Sharpness(in Section near, in Section far) => 16 * near.Bend / far.Bend;

    private Section Measure(Ray ray, double guess)
    {
        var near = Section.Fit(ref sampler, ray, guess, noise);
        var (below, above, _) = sampler.Room(ray);
        IsConvex &= near.Bend > 20 * noise || near.Side != 0 && Math.Abs(near.Tilt) > Math.Abs(near.Bend) + 20 * noise;
        if (near.IsFlat)
        {
            return near with
            {
                Width = Math.Min(100 * guess, near.Width),
                Tilt = 0,
                Bend = 0,
                Side = Math.Min(below, above) >= 100 * guess ? 0 : 1,
            };
        }

        if (!double.IsFinite(near.Tilt + near.Bend) || near.MetWall && near.Side * near.Tilt > Math.Abs(near.Bend) / 10)
            return Blame(Obstacle.Wall, near with { Side = 1, IsFlat = true });
        if (
            near.Side != 0
            || Math.Min(below, above) < 4 * near.Width
            || Section.Sample(ref sampler, ray, 4 * near.Width, 0) is not (var far, 0)
        )
        {
            return near;
        }

        var (isBent, sharpness) = (Math.Abs(near.Bend) > 20 * noise, Sharpness(near, far));
        if (isBent && near.Bend > 0 && sharpness > 2.9)
            return Blame(sharpness > 10 ? Obstacle.Wall : Obstacle.Kink, near);
        IsQuadratic &= sharpness is > 0.5 and < 2;

        // A parabola at its foot rises on both sides. Level ground on one side only is the edge of a plateau.
        var (left, right) = (far.Bend / 2 - far.Tilt, far.Bend / 2 + far.Tilt);
        var isLevel = Math.Min(Math.Abs(left), Math.Abs(right)) <= 10 * noise + 1e-14 * far.Bend && Math.Max(left, right) > 100 * noise;
        if (isLevel && (sampler.Run.Objective.IsDifferenced ? sampler.Centre.Value : GivenTilt(near)) != 0)
            return Blame(Obstacle.Plateau, near);
        var (given, error) = (GivenTilt(near), Math.Abs(GivenTilt(near) - near.Tilt));
        var doubt = 20 * noise + 3 * Math.Abs(near.Bend) + 2 * Math.Abs(far.Tilt / 4 - near.Tilt) + 0.1 * Math.Abs(given);
        return error > doubt && !sampler.HasVanished
            ? Blame(Obstacle.WrongGradient, near)
            : near with
            {
                IsParabola = isBent && sharpness is > 0.9 and < 1.1,
            };
    }

    /// <summary>
    /// A flat ray, or one that meets its bound at no slope, shows nothing alone. They may fall together, as in x·y at 0, so they are mixed.
    /// </summary>
    private void SampleUndecided()
    {
        Section[] undecided =
        [
            .. First.Where(section => section.IsFlat || section.Side != 0 && Math.Abs(section.Tilt) <= Math.Abs(section.Bend)),
        ];
        double Inward(Section section, int k, int sign) =>
            section.Side == 0 ? Sampler.Scatter(k) * (k == 0 ? sign : 1)
            : sampler.Room(section.Ray) is var (below, above, least) && Math.Max(below, above) >= least
                ? Math.CopySign(Sampler.Scatter(k), above - below)
            : 0;
        undecided = [.. undecided.OrderBy(section => section.Side != 0)];
        for (var sign = 1; sign >= -1 && undecided.Length > 1; sign -= 2)
        {
            var mix = Combine(undecided, [.. undecided.Select((section, k) => Inward(section, k, sign))]);
            if (Array.Exists(mix, entry => entry != 0) && (sign > 0 || undecided[0].Side == 0))
                Section.Fit(ref sampler, Ray.Along(mix), 1, noise);
        }
    }

    private Section Blame(Obstacle obstacle, in Section section)
    {
        if (Obstacle is Obstacle.None or Obstacle.Plateau)
            (Obstacle, Culprit) = (obstacle, section);
        return section;
    }

    /// <summary>The tilt by the caller's gradient, if there is one.</summary>
    private double GivenTilt(in Section section) =>
        sampler.Run.Objective.IsDifferenced ? section.Tilt : section.Width * Along(section.Ray, sampler.Centre.G);

    private double Along(Ray ray, double[] g) => ray.Vector is { } vector ? sampler.Run.Vectors.Dot(vector, g) : g[ray.Axis];

    /// <summary>A ray at or near a bound is judged alone, within its room.</summary>
    private void AddEdge(in Section section)
    {
        var ((below, above, _), tilt) = (sampler.Room(section.Ray), GivenTilt(section));
        var widths = Math.Clamp(-tilt / Math.Max(section.Bend, 4 * noise), -below / section.Width, above / section.Width);
        Decrease -= tilt * widths / 2;
        Add(Step, section, widths);
    }

    private static void Add(double[] sum, in Section section, double widths)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += section.Ray[i] * section.Width * widths;
    }

    /// <summary>Adds Newton's step and returns nothing, or else returns a better basis.</summary>
    private Section[] Solve(Section[] basis, bool isLast)
    {
        double[] sizes = [.. basis.Select(section => Math.Sqrt(Math.Max(Math.Abs(section.Bend), 20 * noise)))];
        var hessian = Hessian(basis);
        double[][] scaled =
        [
            .. hessian.Select(
                (row, k) =>
                    row.Select(
                            (entry, l) => k == l ? basis[k].Bend / sizes[k] / sizes[k] : (entry + hessian[l][k]) / 2 / sizes[k] / sizes[l]
                        )
                        .Select(entry => double.IsFinite(entry) ? entry : 0)
                        .ToArray()
            ),
        ];
        var isCoupled = scaled.Where((row, k) => row.Where((entry, l) => k != l && Math.Abs(entry) > 0.1).Any()).Any();
        var (values, vectors) = SymmetricEigen.Of(scaled);
        double[][] directions = [.. vectors.Select(vector => Combine(basis, [.. vector.Select((entry, k) => entry / sizes[k])]))];
        var error = Math.Max(1e-6, 4 * noise / sizes.Min() / sizes.Min());
        if (!isLast && basis.Length > 1 && (values.Min() < Math.Min(0.3, Math.Max(1e-4, 10 * error)) && (isCoupled || values.Min() < 0)))
        {
            var root = Math.Sqrt(Section.Target(sampler.Centre.Value, noise));
            var reach = sampler.HasVanished ? sizes.Min() : root;
            Section[] turned =
            [
                .. directions.Select(
                    (direction, k) => Measure(Ray.Along(direction), reach / Math.Sqrt(Math.Max(Math.Abs(values[k]), 1e-4)))
                ),
            ];
            foreach (var edge in turned.Where(section => section.Side != 0 && !section.IsFlat))
                AddEdge(edge);
            return [.. turned.Where(section => section.Side == 0)];
        }

        for (var j = 0; j < values.Length; j++)
        {
            var slope = basis
                .Select((section, k) => vectors[j][k] * GivenTilt(section) / sizes[k])
                .Aggregate(0.0, (sum, term) => sum + term);
            var length = -slope / Math.Max(Math.Abs(values[j]), error);
            Decrease -= slope * length / 2;
            sampler.Run.Vectors.AddScaled(Step, length, directions[j], Step);
        }

        return [];
    }

    private double[] Combine(ReadOnlySpan<Section> basis, ReadOnlySpan<double> widths)
    {
        var sum = new double[Step.Length];
        for (var k = 0; k < basis.Length; k++)
            Add(sum, basis[k], widths[k]);
        return sum;
    }

    /// <summary>Second derivatives in units of the widths: from 2 gradients a row, or from 2 values an entry.</summary>
    private double[][] Hessian(Section[] basis)
    {
        double[][] rows = [.. basis.Select(_ => new double[basis.Length])];
        double[] ahead = new double[Step.Length],
            behind = new double[Step.Length];
        for (var k = 0; k < basis.Length; k++)
        {
            var section = basis[k];
            if (sampler.Run.Objective.IsDifferenced)
            {
                for (var l = 0; l < k; l++)
                {
                    var both = Ray.Along(Combine([section, basis[l]], [1, 1]));
                    rows[k][l] = rows[l][k] = (sampler.Rise(both, 1) + sampler.Rise(both, -1) - section.Bend - basis[l].Bend) / 2;
                }

                continue;
            }

            sampler.Evaluate(Need.Slope, section.Ray, section.Width, ahead);
            sampler.Evaluate(Need.Slope, section.Ray, -section.Width, behind);
            sampler.Run.Vectors.AddScaled(ahead, -1, behind, ahead);
            for (var l = 0; l < basis.Length; l++)
                rows[k][l] = basis[l].Width * Along(basis[l].Ray, ahead) / 2;
            if (
                section.IsParabola
                && section.Ray.Vector is null
                && Math.Abs(rows[k][k] - section.Bend) > 0.3 * Math.Abs(section.Bend) + 20 * noise
                && !sampler.HasVanished
            )
            {
                Blame(Obstacle.WrongGradient, section);
            }
        }

        return rows;
    }
}
