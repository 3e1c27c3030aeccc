using System.Text;
using Microsoft.Win32.SafeHandles;

namespace CgFunctional.Files;

/// <summary>
/// Writes to any <see cref="Destination"/>. A reader of a plain file, or a crash, finds either the old contents or the new.
/// </summary>
internal static class OutputFile
{
    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Fails now, before any work, if <see cref="Write"/> would fail later for lack of a folder or a permission.</summary>
    public static void RequireWritable(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var destination = Destination.Of(path);
        if (Directory.Exists(destination.Target) || Path.EndsInDirectorySeparator(path))
            throw new IOException($"Cannot write '{path}': it is a folder.");
        if (destination is Destination.Descriptor { Number: > 2 } && !File.Exists(destination.Target))
            throw new IOException($"Cannot write '{path}': that descriptor is not open.");
        if (destination is not Destination.Plain(var target))
            return;
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new IOException($"Cannot write '{path}': its folder does not exist.");
        try
        {
            if (File.Exists(target))
                File.Open(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
            File.Create(TemporaryBeside(target, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception e) when (IsFailure(e))
        {
            throw new IOException(
                $"Cannot write '{path}': {(e is UnauthorizedAccessException ? "permission denied." : "it is in use, or its folder takes no new files.")}",
                e
            );
        }

        RemoveAbandoned(target);
    }

    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>A failure in words that name the caller's path, not a temporary one.</summary>
    public static string Describe(string path, Exception failure) =>
        $"Cannot write '{path}': {failure switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder no longer exists",
            UnauthorizedAccessException => "permission denied",
            _ => failure.Message.Split(" : '")[0].TrimEnd('.'),
        }}.";

    public static void Write(string path, Action<Stream> write)
    {
        var destination = Destination.Of(path);
        if (destination is not Destination.Plain(var target))
        {
            using var through = Open(destination);
            write(through);
            return;
        }

        var temporary = TemporaryBeside(target, Path.GetRandomFileName());
        try
        {
            // It is renamed while still open, since being open is what tells it from an abandoned one.
            using var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, 1 << 16);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            write(stream);
            stream.Flush(flushToDisk: true);
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, 1 << 14, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>An unbuffered stream that adds to whatever is there.</summary>
    public static Stream Open(Destination destination) =>
        destination switch
        {
            Destination.Descriptor { Number: 1 } => Console.OpenStandardOutput(),
            Destination.Descriptor { Number: 2 } => Console.OpenStandardError(),
            Destination.Descriptor { Number: var number } => new DescriptorStream(number),
            _ => new FileStream(destination.Target, FileMode.Append, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0),
        };

    private static string TemporaryBeside(string target, string tag) =>
        Path.Combine(Path.GetDirectoryName(target) ?? ".", $".cgf-{Fingerprints.OfText(Path.GetFileName(target))}-{tag}.tmp");

    /// <summary>Removes this file's temporaries that a killed process left behind.</summary>
    private static void RemoveAbandoned(string target)
    {
        try
        {
            foreach (var left in Directory.GetFiles(Path.GetDirectoryName(target) ?? ".", Path.GetFileName(TemporaryBeside(target, "*"))))
                new FileStream(left, FileMode.Open, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception e) when (IsFailure(e))
        {
            // Another process is writing it, or the folder cannot be listed.
        }
    }

    private sealed class DescriptorStream(int number) : FileStream(new SafeFileHandle(number, ownsHandle: false), FileAccess.Write, 0)
    {
        protected override void Dispose(bool disposing)
        {
            // A FileStream keeps a position of its own. Asking for the handle passes that on to the descriptor's next user.
            if (disposing)
                _ = SafeFileHandle;
            base.Dispose(disposing);
        }
    }
}
