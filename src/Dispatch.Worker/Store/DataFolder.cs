using Dispatch.Contracts.Reading;

namespace Dispatch.Worker.Store;

/// <summary>The embedded store's folder, which one worker holds at a time.</summary>
internal sealed class DataFolder : IDisposable
{
    private const int BytesInMegabyte = 1 << 20;

    /// <summary>For the checkpoint at the start, beside what its compaction copies.</summary>
    private const long SpareBytes = 16 * BytesInMegabyte;

    private const string Notice = "This folder is in format 2, which earlier releases of Dispatch cannot open.\n";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>The folders that Garnet fills. In format 1 they lie directly in the data folder.</summary>
    private static readonly string[] GarnetFolders = ["AOF", "Store"];

    /// <summary>Held open, so that no other worker can use the folder.</summary>
    private readonly FileStream folderLock;

    /// <summary>A folder that the user made keeps its own mode, so the store's own is closed too.</summary>
    public DataFolder(string path)
    {
        Root = Path.GetFullPath(path);
        CreatePrivate(Root);
        var lockFile = Path.Combine(Root, "lock");
        folderLock = new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    public string Root { get; }

    /// <summary>Where the store is.</summary>
    public string Current => Path.Combine(Root, "format-2");

    public bool NeedsMigration =>
        !Directory.Exists(Current) && GarnetFolders.Any(name => Directory.Exists(Path.Combine(Root, name)));

    public static void CreatePrivate(string folder)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, OwnerOnly);
    }

    /// <summary>The size of the store's files.</summary>
    public long Bytes()
    {
        var folder = new DirectoryInfo(Current);
        return folder.Exists ? folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(LengthOf) : 0;
    }

    /// <summary>Garnet meets a full disk on threads of its own, so the room is tried first.</summary>
    public void RequireRoom()
    {
        var needed = SpareBytes + Bytes();
        var trial = Path.Combine(Root, "room");
        try
        {
            using var file = File.OpenHandle(trial, FileMode.Create, FileAccess.Write, preallocationSize: needed);
            RandomAccess.Write(file, [0], fileOffset: 0);
        }
        catch (IOException error)
        {
            throw new InputException(
                "--data",
                $"the disk is full or failing, and the store needs {needed / BytesInMegabyte} MB free to start: "
                    + Names.Printable(error.Message)
            );
        }
        finally
        {
            File.Delete(trial);
        }
    }

    /// <summary>
    /// Deletes the folders of format 1, and leaves files under their names. A release that knows only that format then
    /// refuses to start, where it would otherwise find no fleets.
    /// </summary>
    public void CloseToFormat1()
    {
        foreach (var path in GarnetFolders.Select(name => Path.Combine(Root, name)))
        {
            if (Directory.Exists(path))
                Directory.Delete(path, recursive: true);
            if (!File.Exists(path))
                File.WriteAllText(path, Notice);
        }
    }

    public void Dispose() => folderLock.Dispose();

    /// <summary>The store may have deleted it since it was listed.</summary>
    private static long LengthOf(FileInfo file) => file.Exists ? file.Length : 0;
}
