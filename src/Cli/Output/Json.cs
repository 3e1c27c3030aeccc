using System.Collections.Immutable;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using CgFunctional.Files;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Output;

/// <summary>The conventions of <c>--json</c>.</summary>
internal static class Json
{
    /// <summary>Longer vectors are left out; <c>--out</c> writes them.</summary>
    public const int LongestVector = 1000;

    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray? Interval(Lab.Interval? interval) => interval is var (low, high) ? [Number(low), Number(high)] : null;

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    /// <summary>How a table was read, with the role of every line.</summary>
    public static JsonObject Account(TableAccount account) =>
        new()
        {
            ["file"] = account.File,
            ["sheet"] = account.Sheet,
            ["separator"] = account.Sheet is null ? account.Separator.Name() : null,
            ["decimalMark"] = account.DecimalMark?.ToString(),
            ["notes"] = Array(account.Notes, note => note),
            ["lines"] = Array(account.Stretches, stretch => new JsonObject
            {
                ["from"] = stretch.Lines.From,
                ["to"] = stretch.Lines.To,
                ["role"] = $"{stretch.Role}",
                ["reason"] = stretch.Role is LineRole.Heading or LineRole.Blank ? null : stretch.Reason,
            }),
        };

    public static JsonObject WithVector(this JsonObject json, ImmutableArray<double> x)
    {
        if (x.Length <= LongestVector)
            json["x"] = Array(x, value => Number(value));
        return json;
    }

    public static void Print(this JsonObject json, Terminal terminal)
    {
        if (terminal.Readings.Count > 0)
            json["readings"] = Array(terminal.Readings, reading => new JsonObject { ["of"] = reading.Role, ["plain"] = reading.Plain });
        using var buffer = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                buffer,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            json.WriteTo(writer);
        }

        terminal.Out.WriteLine(OutputFile.Utf8.GetString(buffer.ToArray()));
    }
}
