using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using CgFunctional.Files;

namespace CgFunctional.Lab.Files;

/// <summary>The conventions of the stored JSON formats. Each names itself in "format", as cgf-KIND, and has a "version".</summary>
internal static class JsonFile
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        MaxDepth = 256,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.Strict,
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    public static T Parse<T>(string json, string name, string format, int latestVersion)
    {
        try
        {
            var header = JsonSerializer.Deserialize<Header>(json, Options);
            if (header?.Format != format)
                throw new InputException($"'{name}' is not a {format["cgf-".Length..]}: its \"format\" is not \"{format}\".");
            if (header.Version < 1 || header.Version > latestVersion)
            {
                throw new InputException(
                    $"'{name}' has format version {header.Version}, and this release reads up to version {latestVersion}."
                );
            }

            return JsonSerializer.Deserialize<T>(json, Options) ?? throw new JsonException("It is empty.");
        }
        catch (JsonException e)
        {
            var missing = e.Message.IndexOf("missing required", StringComparison.Ordinal);
            var cause = missing < 0 ? "it is not valid JSON, or the value has the wrong type." : Names.Shorten(e.Message[missing..], 100);
            throw new InputException($"'{name}' is damaged at line {e.LineNumber + 1}, {Names.Shorten(e.Path ?? "$")}: {cause}", e);
        }
    }

    /// <summary>The serializer refuses a null member, but not a null in a list.</summary>
    public static bool HasNull(string json)
    {
        var reader = new Utf8JsonReader(
            OutputFile.Utf8.GetBytes(json),
            new JsonReaderOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = Options.MaxDepth,
            }
        );
        while (reader.Read() && reader.TokenType != JsonTokenType.Null) { }

        return reader.TokenType == JsonTokenType.Null;
    }

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";

    private sealed record Header(string? Format = null, int Version = 0);
}
