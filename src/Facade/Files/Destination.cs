using System.Globalization;
using System.Text.RegularExpressions;

namespace CgFunctional.Files;

/// <summary>The one place that decides what a path really is, after every link on the way to it.</summary>
internal abstract partial record Destination(string Target)
{
    private const int MostLinks = 40;

    public static Destination Of(string path)
    {
        var target = path switch
        {
            "/dev/stdout" => "/dev/fd/1",
            "/dev/stderr" => "/dev/fd/2",
            _ => Resolve(path),
        };
        if (DescriptorPath().Match(target) is { Success: true, Groups: var parts })
        {
            var process = parts["process"].Value;
            var isOwn = process.Length == 0 || process == $"{Environment.ProcessId}";
            return isOwn ? new Descriptor(target, int.Parse(parts["number"].Value, CultureInfo.InvariantCulture)) : new Channel(target);
        }

        // Replacing the file that standard output is redirected to would lose what is printed there.
        return FileIdentity.Of(target) switch
        {
            { IsPlain: false } => new Channel(target),
            { } file when file == FileIdentity.Of("/dev/fd/1") => new Descriptor(target, 1),
            { } file when file == FileIdentity.Of("/dev/fd/2") => new Descriptor(target, 2),
            null when LooksLikeDevice(target) => new Channel(target),
            _ => new Plain(target),
        };
    }

    /// <summary>Whether two paths lead to one plain file, which need not exist yet. Pipes and terminals can be shared.</summary>
    public static bool IsSameFile(string path, string other)
    {
        var first = Of(path);
        var second = Of(other);
        return (FileIdentity.Of(first.Target), FileIdentity.Of(second.Target)) is ({ } a, { } b)
            ? a == b && a.IsPlain
            : first is Plain
                && first.Target.Equals(
                    second.Target,
                    OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
                );
    }

    /// <summary>Follows a path one name at a time, as the system does: after a linked folder, ".." leads to its real parent.</summary>
    private static string Resolve(string path)
    {
        var ahead = new Stack<string>();
        var reached = Enter(
            OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(Environment.CurrentDirectory, path),
            "",
            ahead
        );
        var links = 0;
        while (ahead.TryPop(out var name))
        {
            var next = Within(reached, name);
            var isDescriptor = ahead.Count == 0 && DescriptorPath().IsMatch(next);
            if (isDescriptor || new FileInfo(next).LinkTarget is not { } link)
                reached = next;
            else if (++links <= MostLinks)
                reached = Enter(link, reached, ahead);
            else
                throw new IOException($"'{path}' leads round a loop of links.");
        }

        return reached;
    }

    /// <summary>Puts a path's names next in line, and returns where they start: at its root, or else in the folder.</summary>
    private static string Enter(string path, string folder, Stack<string> ahead)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var names = path[root.Length..].Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries);
        foreach (var name in names.Reverse())
            ahead.Push(name);
        return root.Length > 0 ? root : folder;
    }

    private static string Within(string folder, string name) =>
        name switch
        {
            ".." => Path.GetDirectoryName(folder) ?? folder,
            "." => folder,
            _ => Path.Join(folder, name),
        };

    /// <summary>By its name, where the system does not say what a file is.</summary>
    private static bool LooksLikeDevice(string target) =>
        (Path.GetDirectoryName(target) == "/dev" && File.Exists(target)) || target.StartsWith(@"\\.\", StringComparison.Ordinal);

    [GeneratedRegex(@"^(/dev|/proc/(?<process>\d+)(/task/\d+)?)/fd/(?<number>\d{1,9})$")]
    private static partial Regex DescriptorPath();

    /// <summary>An ordinary file, or the place for a new one.</summary>
    public sealed record Plain(string Target) : Destination(Target);

    /// <summary>A pipe or a device, which is written through and never replaced.</summary>
    public sealed record Channel(string Target) : Destination(Target);

    /// <summary>One of this process's open files, which is written from where it stands.</summary>
    public sealed record Descriptor(string Target, int Number) : Destination(Target);
}
