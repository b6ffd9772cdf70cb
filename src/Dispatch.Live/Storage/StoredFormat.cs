using System.Text.Json;
using Dispatch.Contracts;

namespace Dispatch.Live.Storage;

/// <summary>
/// Every stored JSON value is <c>{"format":1,"value":…}</c>, so that a later release knows how to open it.
/// </summary>
internal static class StoredFormat
{
    public const int Version = 1;

    private const byte Closing = (byte)'}';

    private static ReadOnlySpan<byte> Opening => """{"format":1,"value":"""u8;

    public static byte[] Wrap(ReadOnlySpan<byte> json) => [.. Opening, .. json, Closing];

    public static byte[] Write(object value) => Wrap(Json.ToBytes(value));

    /// <summary>
    /// For large values. Written in one piece, they would leave megabytes of pooled buffers with every thread that ever
    /// wrote one.
    /// </summary>
    public static ReadOnlyMemory<byte> WriteInPieces(object value, int expectedBytes)
    {
        using var stored = new MemoryStream(expectedBytes);
        stored.Write(Opening);
        JsonSerializer.Serialize(stored, value, value.GetType(), Json.Options);
        stored.WriteByte(Closing);
        return stored.GetBuffer().AsMemory(0, (int)stored.Length);
    }

    public static ReadOnlyMemory<byte> Unwrap(ReadOnlyMemory<byte> stored)
    {
        if (!stored.Span.StartsWith(Opening))
        {
            throw new InvalidDataException(
                $"A stored value is not in format {Version}. It may have been written by a later release of Dispatch."
            );
        }
        return stored[Opening.Length..^1];
    }

    public static T Read<T>(byte[] stored)
    {
        try
        {
            return Json.Read<T>(Unwrap(stored).Span);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"A stored {typeof(T).Name} is damaged: {error.Message}", error);
        }
    }
}
