using System.Text.Json;
using Dispatch.Contracts;
using Dispatch.Live;

namespace Dispatch.Worker;

/// <summary>A fleet's message as JSON, written once for the store, the broker and the streams. Only a plan has a <paramref name="Version"/>.</summary>
internal sealed record Outgoing(string Type, string Fleet, long? Version, ReadOnlyMemory<byte> Json)
{
    public const string PlanType = "plan.updated";
    private const int PlanBytesForAStop = 280;

    /// <summary>The same bytes inside the stored format, if this worker wrote them.</summary>
    public ReadOnlyMemory<byte>? Stored { get; private init; }

    public bool IsPlan => Type == PlanType;

    public string RoutingKey => $"{Fleet}.{(Type == "event.rejected" ? "rejected" : Type.Split('.')[0])}";

    public static Outgoing Of(FleetMessage message)
    {
        var stored = StoredFormat.WriteInPieces(
            message,
            message is Plan { Routes: { } routes } ? PlanBytesForAStop * routes.Sum(route => route.Stops.Length + 1) : 0
        );
        return new Outgoing(message.Type, message.Fleet, (message as Plan)?.Version, StoredFormat.Unwrap(stored))
        {
            Stored = stored,
        };
    }

    /// <summary>Reads only the opening, where a fleet writes the type, its name and a plan's version.</summary>
    public static Outgoing Read(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span);
        reader.Read();
        var type = NextValue(ref reader).GetString()!;
        var fleet = NextValue(ref reader).GetString()!;
        return new Outgoing(type, fleet, type == PlanType ? NextValue(ref reader).GetInt64() : null, json);
    }

    private static JsonElement NextValue(ref Utf8JsonReader reader) =>
        reader.Read() ? JsonElement.ParseValue(ref reader) : throw new JsonException("The message ends early.");
}
