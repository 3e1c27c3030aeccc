namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>The names that an element type or a group type declares, in upper case.</summary>
internal sealed class FunctionType(Card declaration)
{
    public Card Declaration => declaration;

    public string Name => declaration.Name;

    public List<string> Variables { get; } = [];

    public List<string> Internals { get; } = [];

    public List<string> Parameters { get; } = [];
}

/// <summary>An element or a group: a use of a function type, with its own values for the type's parameters.</summary>
internal class Use(string name, Card declaration)
{
    public string Name => name;

    public Card Declaration => declaration;

    public FunctionType? Type { get; set; }

    /// <summary>NaN where none has been given.</summary>
    public double[] Parameters { get; set; } = [];
}

/// <summary>A nonlinear function of a few of the problem's variables.</summary>
internal sealed class Element(string name, Card declaration) : Use(name, declaration)
{
    /// <summary>−1 where none has been given.</summary>
    public int[] Variables { get; set; } = [];
}

/// <summary>A term g(a·x + Σ w·element − b)/scale of the objective. With no type, g is the identity.</summary>
internal sealed class Group(string name, Card declaration) : Use(name, declaration)
{
    public List<(int Variable, double Coefficient)> Linear { get; } = [];

    public List<(Element Element, double Weight)> Elements { get; } = [];

    public double? Constant { get; set; }

    public double Scale { get; set; } = 1;
}

/// <summary>A problem variable. What is null has the file's default.</summary>
internal sealed class Variable
{
    public double? Lower { get; set; }

    public double? Upper { get; set; }

    public double? Start { get; set; }
}
