using System.Globalization;
using CgFunctional.Files;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Campaigns;

/// <summary>Writes results as CSV, in format version 2, which adds psnr and mse.</summary>
internal static class ResultsWriter
{
    public const int Version = 2;
    public const string Header = "problem,n,solver,solved,iterations,nf,ng,f,gnorm_inf,seconds,status,method,settings,psnr,mse,format";

    /// <summary>A spreadsheet runs a cell that starts with one of these as a formula, unless an apostrophe comes first.</summary>
    public const string Guarded = "=+-@'";

    public static void Write(string path, IEnumerable<ResultRow> rows) => OutputFile.WriteText(path, writer =>
        {
            writer.WriteLine(Header);
            foreach (var row in rows)
                writer.Write(Line(row));
        });

    public static string Line(ResultRow row) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Cell(row.Problem)},{row.N},{Cell(row.Solver)},{(row.Solved ? 1 : 0)},{row.Iterations},{row.FunctionEvaluations},{row.GradientEvaluations},{Numbers.Write(row.Value)},{Numbers.Write(row.GradientNorm)},{Numbers.Write(row.Seconds, 4)},{Cell(row.Status)},{Cell(row.Method)},{Cell(row.Settings)},{Optional(row.Psnr)},{Optional(row.MeanSquaredError)},{Version}\n"
        );

    /// <summary>Text as it reads back: a row never spans lines, and every space is a plain one.</summary>
    public static string OneLine(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c)).Trim()
            : text.Trim();

    private static string Optional(double value) => double.IsNaN(value) ? "" : Numbers.Write(value);

    private static string Cell(string text)
    {
        text = OneLine(text);
        text = text is [var first, ..] && Guarded.Contains(first) ? "'" + text : text;
        return text.AsSpan().ContainsAny(",\";") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
