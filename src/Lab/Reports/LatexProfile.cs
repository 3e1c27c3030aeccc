using System.Text;
using CgFunctional.Lab.Text;
using static System.FormattableString;

namespace CgFunctional.Lab.Reports;

/// <summary>A performance profile drawn by pdflatex itself, so that a paper needs no package and no second file for it.</summary>
internal static class LatexProfile
{
    private const double Left = 30;
    private const double Bottom = 26;
    private const double Width = 205;
    private const double Height = 140;

    public static string Figure(Report report, Cost cost)
    {
        var (curves, widest) = Figures.Profiles(report, cost);
        var ink = new StringBuilder("q 0.85 G 0.3 w ");
        var words = new StringBuilder();
        double X(double ratio) => Left + Width * PortableMath.Log2(ratio) / PortableMath.Log2(widest);
        static double Y(double fraction) => Bottom + Height * fraction / 1.02;
        void Put(double x, double y, string side, string text) =>
            words.Append(Invariant($"\\put({x:0.#},{y:0.#}){{\\makebox(0,0)[{side}]{{{text}}}}}\n"));
        for (var ratio = 1; ratio <= widest; ratio *= 2)
        {
            ink.Append(Invariant($"{X(ratio):0.#} {Bottom} m {X(ratio):0.#} {Bottom + Height} l S\n"));
            Put(X(ratio), Bottom - 3, "t", Invariant($"{ratio}"));
        }

        for (var fifth = 0; fifth <= 5; fifth++)
        {
            ink.Append(Invariant($"{Left} {Y(fifth / 5.0):0.#} m {Left + Width} {Y(fifth / 5.0):0.#} l S\n"));
            Put(Left - 3, Y(fifth / 5.0), "r", Invariant($"{fifth / 5.0:0.0}"));
        }

        ink.Append(Invariant($"0 G {Left} {Bottom} {Width} {Height} re S\n"));
        var row = Bottom + Height - 5;
        var spacing = Math.Min(16, Height / Math.Max(1, curves.Count));
        foreach (var curve in curves)
        {
            var colour = Convert.FromHexString(Figures.ColourOf(curve.Style)[1..]).Select(part => Invariant($"{part / 255.0:0.00}"));
            var dashes = (Figures.DashesOf(curve.Style) ?? []).Select(length => Invariant($"{0.45 * length:0.#}"));
            ink.Append(Invariant($"{string.Join(' ', colour)} RG [{string.Join(' ', dashes)}] 0 d {(curve.IsBold ? 1.7 : 0.8)} w\n"));
            foreach (var (index, point) in curve.Points.Index())
                ink.Append(Invariant($"{X(point.X):0.#} {Y(point.Y):0.#} {(index == 0 ? "m" : "l")}{(index % 8 == 7 ? '\n' : ' ')}"));
            ink.Append(Invariant($"S {Left + Width + 6} {row:0.#} m {Left + Width + 28} {row:0.#} l S\n"));
            Put(Left + Width + 31, row, "l", $"\\parbox{{76pt}}{{\\scriptsize\\raggedright {LatexText.Breakable(curve.Label)}}}");
            row -= spacing;
        }

        var name = cost.ToString().ToLowerInvariant();
        Put(Left + Width / 2, 2, "b", $"{name}, as a multiple of the best solver's");
        return Invariant(
                $"\\begin{{figure}}[htbp]\\centering\\footnotesize\\setlength{{\\unitlength}}{{1bp}}\n\\begin{{picture}}(342,{Bottom + Height + 4})\n"
            )
            + $"\\put(0,0){{\\pdfliteral{{{ink}Q}}}}\n{words}\\end{{picture}}\n"
            + $"\\caption{{The fraction of problems solved within a factor of the least {name}: the profile of Dolan and Mor\\'e.}}\n\\end{{figure}}\n";
    }
}
