using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CgFunctional.Lab.Reports;

/// <summary>One solver's line.</summary>
internal sealed record Curve(string Label, int Style, bool IsBold, List<DataPoint> Points);

/// <summary>SVG plots. Lines differ in dash as well as colour, so they can be told apart in print and with any colour vision.</summary>
internal static class Figures
{
    private const int Width = 900;

    /// <summary>Okabe and Ito's palette, without the yellow that is faint on white.</summary>
    private static readonly string[] Colours = ["#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    private static readonly double[]?[] Dashes =
    [
        null,
        [9, 4],
        [2.5, 3],
        [11, 3, 2.5, 3],
        [18, 5],
        [5, 2],
        [2.5, 2.5, 2.5, 8],
        [14, 3, 2.5, 3, 2.5, 3],
    ];

    public static string ColourOf(int style) => Colours[style % Colours.Length];

    public static double[]? DashesOf(int style) => Dashes[style % Dashes.Length];

    /// <summary>The corners of each solver's profile, and the largest ratio shown.</summary>
    public static (List<Curve> Curves, double Widest) Profiles(Report report, Cost cost)
    {
        var profiles = report
            .Drawn.Select((solver, style) => (Solver: solver, Style: style, Points: report.Profile(solver, cost)))
            .Where(curve => cost != Cost.Time || !curve.Points.IsEmpty)
            .ToList();
        var widest = Math.Clamp(
            profiles.SelectMany(curve => curve.Points).Select(point => point.Ratio).DefaultIfEmpty(1).Max() * 1.2,
            2,
            128
        );
        List<DataPoint> Corners(IEnumerable<(double Ratio, double Fraction)> points)
        {
            var corners = new List<DataPoint>();
            var height = 0.0;

            // Steps narrower than a pixel are drawn as one.
            foreach (
                var (ratio, fraction) in points
                    .Where(point => point.Ratio < widest)
                    .GroupBy(point => Math.Ceiling(256 * PortableMath.Log2(point.Ratio)))
                    .Select(steps => steps.Last())
            )
            {
                corners.AddRange([new DataPoint(ratio, ratio == 1 ? fraction : height), new DataPoint(ratio, height = fraction)]);
            }

            return [new DataPoint(1, corners is [{ X: 1 } first, ..] ? first.Y : 0), .. corners, new DataPoint(widest, height)];
        }

        return (
            [.. profiles.Select(p => new Curve(report.LabelOf(p.Solver), p.Style, p.Solver == report.Featured, Corners(p.Points)))],
            widest
        );
    }

    public static string Profile(Report report, Cost cost)
    {
        var (curves, widest) = Profiles(report, cost);
        var plot = Plot(
            new LogarithmicAxis
            {
                Base = 2,
                Minimum = 1,
                Maximum = widest,
                Title = $"{cost.ToString().ToLowerInvariant()}, as a multiple of the best solver's",
            },
            new LinearAxis
            {
                Minimum = 0,
                Maximum = 1.02,
                MajorStep = 0.2,
                Title = "fraction of problems solved",
            }
        );
        curves.ForEach(curve => plot.Series.Add(Line(curve)));
        return Export(plot);
    }

    /// <summary>
    /// The least gradient norm so far against evaluations, which unlike the norm itself is smooth enough to read. The first run is bold.
    /// </summary>
    public static string Convergence(IEnumerable<(string Solver, IEnumerable<StepReport> Trace)> runs, double tolerance)
    {
        var plot = Plot(
            new LogarithmicAxis { Title = "evaluations" },
            new LogarithmicAxis { Title = "least gradient norm so far", StringFormat = "0e0" }
        );
        foreach (var (style, (solver, trace)) in runs.Index())
        {
            var least = double.PositiveInfinity;
            var points = trace.Select(step => new DataPoint(
                step.FunctionEvaluations + step.GradientEvaluations,
                least = Math.Max(Math.Min(least, step.GradientNorm), tolerance / 100)
            ));
            plot.Series.Add(Line(new Curve(solver, style, IsBold: style == 0, [.. points.Where(point => double.IsFinite(point.Y))])));
        }

        return Export(plot);
    }

    /// <summary>Points, and a line with a band of the given half-width about it.</summary>
    public static string Scatter(string across, string up, IEnumerable<DataPoint> points, List<(double X, double Y, double Half)> line)
    {
        static LinearAxis Axis(string title) =>
            new()
            {
                Title = Printable(title),
                MinimumPadding = 0.03,
                MaximumPadding = 0.03,
            };
        var plot = Plot(Axis(across), Axis(up));
        var band = new AreaSeries
        {
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            Fill = OxyColor.Parse("#BFDCEE"),
        };
        band.Points.AddRange(line.Select(point => new DataPoint(point.X, point.Y + point.Half)));
        band.Points2.AddRange(line.Select(point => new DataPoint(point.X, point.Y - point.Half)));
        var dots = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.6,
            MarkerFill = OxyColor.Parse("#444444"),
        };
        dots.Points.AddRange(points.Where(point => double.IsFinite(point.X + point.Y)).Select(point => new ScatterPoint(point.X, point.Y)));
        var curve = new LineSeries { Color = OxyColor.Parse(ColourOf(1)), StrokeThickness = 2 };
        curve.Points.AddRange(line.Select(point => new DataPoint(point.X, point.Y)));
        Array.ForEach<Series>([band, dots, curve], plot.Series.Add);
        return Export(plot);
    }

    /// <summary>Braces would start the plotter's own markup.</summary>
    private static string Printable(string text) =>
        string.Concat(
            text.Select(c =>
                char.IsControl(c) || char.IsSurrogate(c) || c >= '\uFFFE' ? ' '
                : c == '{' ? '('
                : c == '}' ? ')'
                : c
            )
        );

    private static PlotModel Plot(Axis across, Axis up)
    {
        var plot = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Arial",
            DefaultFontSize = 14,
            PlotMargins = new OxyThickness(74, 4, 8, 54),
            Culture = System.Globalization.CultureInfo.InvariantCulture,
        };
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
        foreach (var axis in new[] { across, up })
        {
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.Parse("#E4E4E4");
            axis.MinorTickSize = 0;
            axis.AxisTitleDistance = axis == up ? 26 : 10;
            plot.Axes.Add(axis);
        }

        plot.Legends.Add(
            new RoomyLegend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.RightTop,
                LegendSymbolLength = 44,
                LegendLineSpacing = 6,
                LegendFontSize = 13,
            }
        );
        return plot;
    }

    private static LineSeries Line(Curve curve)
    {
        var line = new LineSeries
        {
            Title = Printable(curve.Label),
            Color = OxyColor.Parse(ColourOf(curve.Style)),
            Dashes = DashesOf(curve.Style),
            StrokeThickness = curve.IsBold ? 4 : 2,
            MinimumSegmentLength = 1,
        };
        line.Points.AddRange(curve.Points);
        return line;
    }

    private static string Export(PlotModel plot)
    {
        var height = Math.Max(400, 40 + 22 * plot.Series.Count);
        var svg = SvgExporter.ExportToString(plot, Width, height, isDocument: false);
        var content = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];

        // Ids are shared by all the figures on a page.
        var id = "clip" + Fingerprints.OfText(content);
        content = content
            .Replace("id=\"clipPath", $"id=\"{id}", StringComparison.Ordinal)
            .Replace("=\"url(#clipPath", $"=\"url(#{id}", StringComparison.Ordinal);
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {height}\" width=\"{Width}\" height=\"{height}\" role=\"img\">"
            + $"<rect width=\"100%\" height=\"100%\" fill=\"white\"/>{content}";
    }

    /// <summary>Browsers draw text wider than the plotter measures it, and the legend is clipped to its measured size.</summary>
    private sealed class RoomyLegend : Legend
    {
        public override OxySize GetLegendSize(IRenderContext rc, OxySize availableLegendArea)
        {
            var size = base.GetLegendSize(rc, availableLegendArea);
            return new OxySize(1.3 * size.Width, size.Height);
        }
    }
}
