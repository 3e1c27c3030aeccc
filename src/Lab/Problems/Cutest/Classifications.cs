namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>CUTEst's classification codes, such as SUR2-AN-V-0.</summary>
internal static class Classifications
{
    public static string Explain(string code)
    {
        var parts = code.Split('-').SkipWhile(part => part.Length < 4).ToArray();
        if (parts is not [[.., var objective, var constraints, var smoothness, _], _, var size, ..])
            return "an unknown code";
        var kind = objective switch
        {
            'N' => "no objective",
            'C' => "constant",
            'L' => "linear",
            'Q' => "quadratic",
            'S' => "sum of squares",
            _ => "general objective",
        };
        var limits = constraints switch
        {
            'U' => "unconstrained",
            'X' => "fixed variables",
            'B' => "bounds",
            _ => "general constraints",
        };
        return $"{kind}, {limits}, {(smoothness == 'R' ? "smooth" : "not smooth")}, {(size == "V" ? "scalable" : $"n = {size}")}";
    }
}
