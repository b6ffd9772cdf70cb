using System.CommandLine;
using Dispatch.Contracts;

namespace Dispatch.Cli;

/// <summary>Where a command's result goes.</summary>
internal sealed class OutputFlag
{
    private readonly Option<string?> output = Flags.Text(
        "--output",
        "FILE",
        "Write the result here, not to standard output"
    );

    public OutputFlag(Command command) => command.Add(output);

    public static StreamWriter Create(string flag, string path) => Open(flag, path, FileMode.Create);

    public Action<string> Prepare(ParseResult parsed) =>
        parsed.GetValue(output) is { } path ? Prepare(output.Name, path) : Console.Out.Write;

    /// <summary>Finds an unwritable path before the work is done, and leaves a file that is there as it is until the result is ready.</summary>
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
