using System.Runtime.InteropServices;
using System.Text;

namespace CgFunctional.Files;

/// <summary>What Linux knows of a file and .NET does not tell: which one it is under any name, and whether it is a plain one.</summary>
internal readonly record struct FileIdentity(ulong Device, ulong Inode, bool IsPlain)
{
    /// <summary>Null if there is no such file, or the system has no statx.</summary>
    public static FileIdentity? Of(string path)
    {
        // The layout of struct statx is the same on every architecture.
        const int WorkingFolder = -100;
        const int TypeAndInode = 0x101;
        const int ModeAt = 28;
        const int InodeAt = 32;
        const int DeviceAt = 136;
        var status = new byte[256];
        try
        {
            if (!OperatingSystem.IsLinux() || Statx(WorkingFolder, Encoding.UTF8.GetBytes(path + '\0'), 0, TypeAndInode, status) != 0)
                return null;
        }
        catch (Exception e) when (e is EntryPointNotFoundException or DllNotFoundException)
        {
            return null;
        }

        return new FileIdentity(
            BitConverter.ToUInt64(status, DeviceAt),
            BitConverter.ToUInt64(status, InodeAt),
            BitConverter.ToUInt16(status, ModeAt) >> 12 == 8
        );
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int mask, [Out] byte[] status);
}
