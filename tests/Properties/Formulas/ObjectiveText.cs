namespace CgFunctional.Tests.Properties.Formulas;

/// <summary>A formula in five variables that is defined everywhere. It shrinks to any of its own terms.</summary>
public sealed class ObjectiveText(Choices draw) : Drawn(draw)
{
    public const int N = 5;

    public string Text { get; } = $"x[1] + {draw.Part(part => Term(part, depth: 4, indices: []))}";

    /// <param name="draw">The term's own choices.</param>
    /// <param name="depth">The levels of operations that may lie below it.</param>
    /// <param name="indices">Those of the sums around it.</param>
    private static string Term(Choices draw, int depth, string[] indices)
    {
        string Next() => draw.Part(part => Term(part, depth - 1, indices));
        return draw.Whole(0, depth == 0 ? 0 : 10) switch
        {
            0 => Leaf(draw, indices),
            1 => $"({Next()} {draw.Pick(["+", "-"])} {Next()})",
            2 => $"({Next()} * {Next()})",
            3 => $"({Next()} / (2 + {Next()}^2))",
            4 => $"{draw.Pick(["sin", "cos", "atan", "tanh", "-abs"])}({Next()})",
            5 => $"{draw.Pick(["log", "sqrt"])}(1 + ({Next()})^2)",
            6 => $"{draw.Pick(["exp", "tan"])}(sin({Next()}))",
            7 => $"{draw.Pick(["min", "max"])}({Next()}, {Next()})",
            8 => $"((2 + sin({Next()}))^cos({Next()}))",
            9 => $"if({Next()} < 0.123, {Next()}, {Next()})",
            _ => Sum(draw, depth, indices),
        };
    }

    private static string Leaf(Choices draw, string[] indices) =>
        draw.Pick([$"x[{draw.Whole(1, N)}]", "0.7", .. indices.Select(i => $"x[{i}]"), .. indices.Select(i => $"({i}/n)")]);

    private static string Sum(Choices draw, int depth, string[] indices)
    {
        var index = $"i{depth}";
        return $"sum({index}=1..{draw.Pick(["n", .. indices])}, {draw.Part(part => Term(part, depth - 1, [.. indices, index]))})";
    }
}
