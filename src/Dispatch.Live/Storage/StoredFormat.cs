using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Live.Storage;

/// <summary>
/// Every stored JSON value is <c>{"format":N,"value":…}</c>, so that a later release knows how to open it and an
/// earlier one knows that it cannot. A value keeps the number of the format that last changed its shape.
/// </summary>
internal static class StoredFormat
{
    /// <summary>Each value is whole in its key.</summary>
    public const int Whole = 1;

    /// <summary>Plans, and other values that are large, lie in pieces under keys of their own.</summary>
    public const int InPieces = 2;

    private const byte Closing = (byte)'}';

    public static byte[] Wrap(ReadOnlySpan<byte> json, int format = Whole) => [.. OpeningOf(format), .. json, Closing];

    public static byte[] Write(object value, int format = Whole) => Wrap(Json.ToBytes(value), format);

    public static int FormatOf(ReadOnlySpan<byte> stored)
    {
        if (stored.StartsWith(OpeningOf(Whole)))
            return Whole;
        if (stored.StartsWith(OpeningOf(InPieces)))
            return InPieces;

        throw new InvalidDataException(
            $"A stored value is not in format {Whole} or {InPieces}. "
                + "It may have been written by a later release of Dispatch."
        );
    }

    public static ReadOnlyMemory<byte> Unwrap(ReadOnlyMemory<byte> stored) =>
        stored[OpeningOf(FormatOf(stored.Span)).Length..^1];

    public static T Read<T>(byte[] stored) => ReadJson<T>(Unwrap(stored).Span);

    /// <summary>For JSON that was stored and is already unwrapped.</summary>
    public static T ReadJson<T>(ReadOnlySpan<byte> json)
    {
        try
        {
            return Json.Read<T>(json);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"A stored {typeof(T).Name} is damaged: {error.Message}", error);
        }
    }

    private static ReadOnlySpan<byte> OpeningOf(int format) =>
        format == Whole ? """{"format":1,"value":"""u8 : """{"format":2,"value":"""u8;
}
