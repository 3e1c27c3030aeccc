namespace CgFunctional.Lab;

/// <summary>Text files built into the assembly.</summary>
internal static class Resources
{
    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(Resources).Assembly.GetManifestResourceStream(name)
                ?? throw new InvalidOperationException($"{name} is not in the assembly.")
        );
        return reader.ReadToEnd();
    }
}
