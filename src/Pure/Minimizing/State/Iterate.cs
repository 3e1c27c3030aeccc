using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// What a run knows in every phase. Each step copies it, so it holds only what each step changes. The rest is in a shared
/// <see cref="Minimizing.Background"/>, and the memory and the last step's products are written once and then passed on by reference.
/// </summary>
/// <param name="Point">The current point, with f and the gradient multiplied by <see cref="Scale"/>.</param>
/// <param name="Best">The best point evaluated.</param>
/// <param name="Counts">Evaluations so far.</param>
/// <param name="Progress">The steps so far, in summary.</param>
/// <param name="LastProducts">Where <see cref="LastStep"/> is kept.</param>
/// <param name="Background">What seldom changes.</param>
/// <param name="SharedMemory">Where <see cref="Memory"/> is kept; nowhere, if it is empty.</param>
/// <param name="Interpolation">How far f has shown itself to be quadratic.</param>
/// <param name="Baseline">Only a nonmonotone search has one.</param>
/// <param name="Past">The steps before the last, newest first, for a rule that reads them.</param>
internal readonly record struct Iterate(
    Point Point,
    Incumbent Best,
    Counts Counts,
    Progress Progress,
    Shared<Products> LastProducts,
    Background Background,
    Shared<CurvatureMemory> SharedMemory = default,
    InterpolationState Interpolation = default,
    Baseline? Baseline = null,
    PastStep[]? Past = null
)
{
    /// <summary>The quasi-Newton matrix; empty for plain conjugate gradients.</summary>
    public ref readonly CurvatureMemory Memory => ref SharedMemory.IsNowhere ? ref CurvatureMemory.Empty : ref SharedMemory.Value;

    /// <summary>The last step's inner products; zero before the first.</summary>
    public ref readonly Products LastStep => ref LastProducts.Value;

    public double Scale => Background.Scale;

    public StartingPoint Start => Background.Start;

    public NoiseLevel Noise => Background.Noise;

    public Stencil Stencil => Background.Stencil;

    public Retrace Retrace => Background.Retrace;

    public Escapes Escapes => Background.Escapes;

    /// <summary>What a search measures decrease from.</summary>
    public double Reference => Baseline is null ? Point.Value : Math.Max(Point.Value, Baseline.Value * Scale);

    /// <summary>The current point, as one that the run could return.</summary>
    public Incumbent Here => new(Point.X, Merit.Of(Point.Value, Point.Stationarity, Scale));

    /// <summary>How far f has fallen since the start.</summary>
    public double TotalDecrease => Math.Max(0, Start.Value * Scale - Point.Value);

    /// <summary>f is 0 to within the rounding of that decrease, so its size no longer says what a small change is.</summary>
    public bool ValueIsZero => Math.Abs(Point.Value) <= Rounding.Epsilon * TotalDecrease;

    /// <summary>With the current point as the best, if it is.</summary>
    public Iterate WithBestConsidered() => Here.Merit.Beats(Best.Merit) ? this with { Best = Here } : this;

    public Iterate WithMemory(in CurvatureMemory memory) => this with { SharedMemory = new(memory) };
}
