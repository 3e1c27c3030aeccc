using System.Globalization;
using System.Text.RegularExpressions;

namespace CgFunctional.Files;

/// <summary>The one place that decides what a path really is, after every link on the way to it.</summary>
internal abstract partial record Destination(string Target)
{
    private const int MostLinks = 40;

    public static Destination Of(string path)
    {
        var target = path is "/dev/stdout" or "/dev/stderr" ? $"/dev/fd/{(path == "/dev/stdout" ? 1 : 2)}" : Resolve(path);
        if (DescriptorPath().Match(target) is { Success: true, Groups: var parts })
        {
            var isOwn = parts["process"].Value is var process && (process.Length == 0 || process == $"{Environment.ProcessId}");
            return isOwn ? new Descriptor(target, int.Parse(parts["number"].Value, CultureInfo.InvariantCulture)) : new Channel(target);
        }

        // Replacing the file that standard output is redirected to would lose what is printed there.
        return FileIdentity.Of(target) switch
        {
            { IsPlain: false } => new Channel(target),
            { } file when file == FileIdentity.Of("/dev/fd/1") => new Descriptor(target, 1),
            { } file when file == FileIdentity.Of("/dev/fd/2") => new Descriptor(target, 2),
            null
                when (Path.GetDirectoryName(target) == "/dev" && File.Exists(target))
                    || target.StartsWith(@"\\.\", StringComparison.Ordinal) => new Channel(target),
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
        var reached = "";
        var ahead = new Stack<string>();
        var links = 0;
        void Follow(string more)
        {
            var root = Path.GetPathRoot(more) ?? "";
            if (root.Length > 0)
                reached = root;
            foreach (
                var name in more[root.Length..].Split([Path.DirectorySeparatorChar, '/'], StringSplitOptions.RemoveEmptyEntries).Reverse()
            )
            {
                ahead.Push(name);
            }
        }

        Follow(OperatingSystem.IsWindows() ? Path.GetFullPath(path) : Path.Combine(Environment.CurrentDirectory, path));
        while (ahead.TryPop(out var name))
        {
            var next =
                name == ".." ? Path.GetDirectoryName(reached) ?? reached
                : name == "." ? reached
                : Path.Join(reached, name);
            if ((ahead.Count == 0 && DescriptorPath().IsMatch(next)) || new FileInfo(next).LinkTarget is not { } link)
                reached = next;
            else
                Follow(++links <= MostLinks ? link : throw new IOException($"'{path}' leads round a loop of links."));
        }

        return reached;
    }

    [GeneratedRegex(@"^(/dev|/proc/(?<process>\d+)(/task/\d+)?)/fd/(?<number>\d{1,9})$")]
    private static partial Regex DescriptorPath();

    /// <summary>An ordinary file, or the place for a new one.</summary>
    public sealed record Plain(string Target) : Destination(Target);

    /// <summary>A pipe or a device, which is written through and never replaced.</summary>
    public sealed record Channel(string Target) : Destination(Target);

    /// <summary>One of this process's open files, which is written from where it stands.</summary>
    public sealed record Descriptor(string Target, int Number) : Destination(Target);
}
