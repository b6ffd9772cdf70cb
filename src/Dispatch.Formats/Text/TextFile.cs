using System.Text;
using System.Text.Unicode;
using Dispatch.Contracts;

namespace Dispatch.Formats;

/// <summary>Reads a text file however an editor saved it.</summary>
internal static class TextFile
{
    /// <summary>Runs <paramref name="parse"/> on a file's text ("-" is standard input), and puts the file's name on every error.</summary>
    public static T Read<T>(string path, Func<string, T> parse) => ReadBytes(path, bytes => parse(Decode(bytes)));

    /// <summary>As <see cref="Read"/>, for a file that may not be text.</summary>
    public static T ReadBytes<T>(string path, Func<byte[], T> parse)
    {
        try
        {
            return parse(Bytes(path));
        }
        catch (InputException error)
        {
            throw error.In(Names.Printable(path));
        }
    }

    /// <summary>UTF-8, UTF-16, UTF-32 or Windows-1252, with every kind of line end made a line feed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var encoding =
            bytes is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32
            : bytes is [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] ? Encoding.Unicode
            : bytes is [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] ? Encoding.BigEndianUnicode
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        // Files that were joined end to end keep each one's byte-order mark.
        return encoding
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimEnd('\u001A', '\0')
            .Replace("\r\n", "\n")
            .Replace('\r', '\n')
            .Replace("\n\uFEFF", "\n");
    }

    /// <summary>Or is meant to be: a comment before it gets JSON's own error. A title in brackets is none.</summary>
    public static bool IsJson(string text) =>
        text.AsSpan().TrimStart() switch
        {
            ['[', var next, ..] => !char.IsLetter(next),
            ['/', '/' or '*', ..] => text.Contains('{'),
            var start => start is ['{' or '[', ..],
        };

    private static byte[] Bytes(string path)
    {
        try
        {
            if (path != "-")
                return File.ReadAllBytes(path);
            using var piped = new MemoryStream();
            Console.OpenStandardInput().CopyTo(piped);
            return piped.ToArray();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                "",
                error is FileNotFoundException or DirectoryNotFoundException ? "no such file"
                    : Directory.Exists(path) ? "is a folder, not a file"
                    : $"cannot be read: {error.Message}"
            );
        }
    }
}
