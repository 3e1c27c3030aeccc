using System.Text.Json;

namespace CgFunctional.Tests.Regression.Tables;

/// <summary>Runs <c>cgf fit</c>, and reads what it says of its table.</summary>
internal static class Fitted
{
    public const string Line = "y = a*x + b";

    public static Ran Fixture(string name, string equation = Line, params string[] flags) =>
        Cgf.Run(["fit", Paths.Fixture($"tables/{name}"), equation, "--json", .. flags]);

    /// <summary>In the text, '¶' stands for a line break.</summary>
    public static Ran Text(string text, string equation = Line, params string[] flags)
    {
        using var scratch = new Scratch();
        return Cgf.Run(["fit", scratch.Write("data.csv", text.Replace('¶', '\n')), equation, "--json", .. flags]);
    }

    /// <summary>The first parameters, to the digits given.</summary>
    public static void AssertEstimates(this Ran ran, params double[] expected)
    {
        Assert.True(ran.Exit == 0, ran.Error + ran.Out);
        var values = ran.Json.GetProperty("parameters").EnumerateArray().Select(p => p.GetProperty("value").GetDouble()).ToList();
        Assert.All(expected.Index(), each => Assert.Equal(each.Item, values[each.Index], 1e-3 * Math.Abs(each.Item)));
    }

    /// <summary>The lines that are neither data, headings nor blank, as "Title 1-2, Summary 9-9".</summary>
    public static string LeftOut(this Ran ran) =>
        string.Join(
            ", ",
            from stretch in Table(ran).GetProperty("lines").EnumerateArray()
            let role = stretch.GetProperty("role").GetString()
            where role is not ("Data" or "Heading" or "Blank")
            select $"{role} {stretch.GetProperty("from")}-{stretch.GetProperty("to")}"
        );

    public static string Notes(this Ran ran) => string.Join(' ', Table(ran).GetProperty("notes").EnumerateArray());

    private static JsonElement Table(Ran ran) => ran.Json.GetProperty("table");
}
