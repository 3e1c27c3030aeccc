namespace CgFunctional.Lab.Files;

/// <summary>The SuiteSparse collection packs a problem as NAME/NAME.mtx, with any right-hand side in NAME/NAME_b.mtx.</summary>
internal static class SuiteSparse
{
    public static ArchiveMember Matrix { get; } = Member("");

    public static ArchiveMember RightHandSide { get; } = Member("_b");

    private static ArchiveMember Member(string suffix) =>
        new($"NAME/NAME{suffix}.mtx", (archive, path) =>
            $"/{path}".Split('/') is [.., var folder, var name]
            && (name == $"{folder}{suffix}.mtx" || name == $"{Path.GetFileName(archive).Split('.')[0]}{suffix}.mtx")
        );
}

/// <summary>The file that a reader wants from a tar archive, told by the archive's name and its own.</summary>
internal sealed record ArchiveMember(string Description, Func<string, string, bool> IsNamedBy);
