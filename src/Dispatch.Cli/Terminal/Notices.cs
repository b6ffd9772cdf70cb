using Dispatch.Contracts.Reading;

namespace Dispatch.Cli.Terminal;

/// <summary>Errors, warnings and notes. They go to standard error, so that the result stays clean.</summary>
internal static class Notices
{
    public static void Write(string message) => Console.Error.WriteLine($"dispatch: {message}");

    public static void Notes(IEnumerable<string> notes)
    {
        foreach (var note in notes)
            Write($"note: {Names.Printable(note)}");
    }
}
