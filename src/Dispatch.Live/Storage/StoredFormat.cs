using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Routing;

namespace Dispatch.Live;

/// <summary>What one batch did to the facts: its resolved events, every id that it used up, the clock after it, and what the road server then measured.</summary>
internal sealed record LogEntry(double Now, int Accepted, string[] Ids, FleetEvent[] Events, RoadPatch[]? Roads = null);

/// <summary>All that a fleet is rebuilt from. Only the trails may be lost without harm.</summary>
internal sealed record StoredFleet(
    FleetFacts? Snapshot,
    IReadOnlyList<LogEntry> Log,
    Plan? Plan,
    long Version,
    byte[]? Trails
);

/// <summary>Every stored JSON value is <c>{"format":1,"value":…}</c>, so that a later release knows how to open it.</summary>
internal static class StoredFormat
{
    public const int Version = 1;

    private static ReadOnlySpan<byte> Opening => """{"format":1,"value":"""u8;

    public static byte[] Wrap(ReadOnlySpan<byte> json) => [.. Opening, .. json, (byte)'}'];

    public static byte[] Write(object value) => Wrap(Json.ToBytes(value));

    /// <summary>For large values. Written in one piece, they would leave megabytes of pooled buffers with every thread that ever wrote one.</summary>
    public static ReadOnlyMemory<byte> WriteInPieces(object value, int expectedBytes)
    {
        using var stored = new MemoryStream(expectedBytes);
        stored.Write(Opening);
        JsonSerializer.Serialize(stored, value, value.GetType(), Json.Options);
        stored.WriteByte((byte)'}');
        return stored.GetBuffer().AsMemory(0, (int)stored.Length);
    }

    public static ReadOnlyMemory<byte> Unwrap(ReadOnlyMemory<byte> stored) =>
        stored.Span.StartsWith(Opening)
            ? stored[Opening.Length..^1]
            : throw new InvalidDataException(
                $"A stored value is not in format {Version}. It may have been written by a later release of Dispatch."
            );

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
