using Dispatch.Contracts.Reading;

namespace Dispatch.Cli.Options;

/// <summary>Writes the file that a flag names. An error names that flag.</summary>
internal static class OutputFile
{
    public static StreamWriter Create(string flag, string path) => Open(flag, path, FileMode.Create);

    /// <summary>
    /// Finds an unwritable path before the work is done, and returns what writes the result. A file that is there
    /// stays as it is until then.
    /// </summary>
    public static Action<string> Prepare(string flag, string path)
    {
        var existed = File.Exists(path);
        Open(flag, path, FileMode.OpenOrCreate).Dispose();
        if (!existed)
            File.Delete(path);

        return text =>
        {
            using var file = Create(flag, path);
            file.Write(text);
        };
    }

    private static StreamWriter Open(string flag, string path, FileMode mode)
    {
        try
        {
            return new StreamWriter(new FileStream(path, mode, FileAccess.Write));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(flag, $"cannot write {Names.Quote(path)}: {Names.Printable(error.Message)}");
        }
    }
}
