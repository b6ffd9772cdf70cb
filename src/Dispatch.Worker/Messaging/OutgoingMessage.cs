using System.Text.Json;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Storage;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// A fleet's message as JSON, written once for the store, the broker and the streams. Only a plan or its change has a
/// <paramref name="Version"/>.
/// </summary>
internal sealed record OutgoingMessage(string Type, string Fleet, long? Version, ReadOnlyMemory<byte> Json)
{
    public const string PlanType = "plan.updated";
    public const string PlanChangeType = "plan.changed";

    /// <summary>An estimate, so that a plan's buffer seldom has to grow.</summary>
    private const int PlanBytesForAStop = 280;

    /// <summary>The same bytes inside the stored format, if this worker wrote them.</summary>
    public ReadOnlyMemory<byte>? Stored { get; private init; }

    /// <summary>What the JSON was written from, if this worker wrote it.</summary>
    public FleetMessage? Source { get; private init; }

    /// <summary>It announces a version of the plan, whole or as a change.</summary>
    public bool IsPlan => Type is PlanType or PlanChangeType;

    public bool IsWholePlan => Type == PlanType;

    /// <summary>Such as <c>north.plan</c>, <c>north.route</c> or <c>north.rejected</c>.</summary>
    public string RoutingKey => $"{Fleet}.{Topic}";

    private string Topic => Type == "event.rejected" ? "rejected" : Type.Split('.')[0];

    public static OutgoingMessage Of(FleetMessage message)
    {
        var plan = message as Plan;
        var stops = plan?.Routes?.Sum(route => route.Stops.Length + 1) ?? 0;
        var stored = StoredFormat.WriteInPieces(message, PlanBytesForAStop * stops);
        var version = (message as IPlanMessage)?.Version;
        return new OutgoingMessage(message.Type, message.Fleet, version, StoredFormat.Unwrap(stored))
        {
            Source = message,
            Stored = stored,
        };
    }

    /// <summary>Reads only the opening, where a fleet writes the type, its name and a plan's version.</summary>
    public static OutgoingMessage Read(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span);
        reader.Read();

        var type = ReadNextProperty(ref reader).GetString()!;
        var fleet = ReadNextProperty(ref reader).GetString()!;
        long? version = type is PlanType or PlanChangeType ? ReadNextProperty(ref reader).GetInt64() : null;
        return new OutgoingMessage(type, fleet, version, json);
    }

    private static JsonElement ReadNextProperty(ref Utf8JsonReader reader) =>
        reader.Read() ? JsonElement.ParseValue(ref reader) : throw new JsonException("The message ends early.");
}
