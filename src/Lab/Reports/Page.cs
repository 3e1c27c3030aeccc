using System.Net;
using CgFunctional.Files;
using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Formulas.Printing;

namespace CgFunctional.Lab.Reports;

/// <summary>
/// A self-contained HTML page. All text is escaped on the way in, and the page's policy forbids scripts and requests besides.
/// </summary>
internal sealed class Page(string title)
{
    /// <summary>The lines of each part. A long table is only made as it is written.</summary>
    private readonly List<IEnumerable<string>> body = [];

    /// <summary>Formulas on a line of their own.</summary>
    public Page Formulas(IEnumerable<Syntax> formulas) =>
        Raw($"<p class=\"formulas\">{string.Join(", &emsp;", formulas.Select(MathMlNotation.Markup))}</p>");

    public Page Theorem(Proofs.Writing.Prose prose) => Raw(prose.ToHtml());

    public Page Heading(string text) => Raw($"<h2>{Escape(text)}</h2>");

    public Page Paragraph(string text) => Raw($"<p>{Escape(text)}</p>");

    public Page List(IReadOnlyCollection<string> items, bool asWarnings = false) =>
        items.Count == 0
            ? this
            : Raw($"<ul{(asWarnings ? " class=\"warnings\"" : "")}>{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>");

    public Page Figure(string caption, string svg) => Raw($"<figure><figcaption>{Escape(caption)}</figcaption>{svg}</figure>");

    /// <summary>PNG pictures side by side.</summary>
    public Page Pictures(string caption, IEnumerable<(string Label, byte[] Png)> pictures) =>
        Figure(
            caption,
            $"<div class=\"pictures\">{string.Concat(pictures.Select(each => $"<div><img alt=\"\" src=\"data:image/png;base64,{Convert.ToBase64String(each.Png)}\">{Escape(each.Label)}</div>"))}</div>"
        );

    public Page Preformatted(string text) => Raw($"<pre>{Escape(text)}</pre>");

    public Page Details(string summary, Func<Page, Page> content) =>
        content(Raw($"<details><summary>{Escape(summary)}</summary>")).Raw("</details>");

    /// <summary>The first row is the heading. <paramref name="isGood"/> tints a cell by its text.</summary>
    public Page Table(IEnumerable<string[]> rows, Func<string, bool?>? isGood = null)
    {
        string Cell(string text) =>
            $"<td{isGood?.Invoke(text) switch { true => " class=\"good\"", false => " class=\"bad\"", null => "" }}>{Escape(text)}</td>";
        Raw("<div class=\"table\"><table>");
        body.Add(
            rows.Select(
                (row, index) => $"<tr>{string.Concat(row.Select(text => index == 0 ? $"<th>{Escape(text)}</th>" : Cell(text)))}</tr>"
            )
        );
        return Raw("</table></div>");
    }

    public void Save(string path) => OutputFile.WriteText(path, writer =>
        {
            writer.Write(Head());
            foreach (var line in body.SelectMany(part => part))
                writer.WriteLine(line);
            writer.Write("</body>\n</html>\n");
        });

    private string Head() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(title)}</title>
            <style>
            {Resources.Text("page.css")}</style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>

            """;

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private Page Raw(string html)
    {
        body.Add([html]);
        return this;
    }
}
