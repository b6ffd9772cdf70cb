using System.Text.Json;
using Dispatch.Contracts.Plans;

namespace Dispatch.Worker.Messaging;

/// <summary>
/// A fleet's message, whose JSON is written once for the broker and the streams, and only if one of them asks for it.
/// </summary>
internal sealed class OutgoingMessage
{
    public const string PlanType = "plan.updated";
    public const string PlanChangeType = "plan.changed";

    /// <summary>An estimate, so that a plan's buffer seldom has to grow.</summary>
    private const int PlanBytesForAStop = 280;

    private readonly Lazy<ReadOnlyMemory<byte>> json;

    public OutgoingMessage(string type, string fleet, long? version, ReadOnlyMemory<byte> json)
        : this(type, fleet, version, new Lazy<ReadOnlyMemory<byte>>(json)) { }

    private OutgoingMessage(string type, string fleet, long? version, Lazy<ReadOnlyMemory<byte>> json)
    {
        Type = type;
        Fleet = fleet;
        Version = version;
        this.json = json;
    }

    public string Type { get; }

    public string Fleet { get; }

    /// <summary>Only a plan or its change has one.</summary>
    public long? Version { get; }

    public ReadOnlyMemory<byte> Json => json.Value;

    /// <summary>The size of its JSON if that has been asked for, and else 0.</summary>
    public int WrittenBytes => json.IsValueCreated ? Json.Length : 0;

    /// <summary>What the JSON is written from, if this worker made the message.</summary>
    public FleetMessage? Source { get; private init; }

    /// <summary>It announces a version of the plan, whole or as a change.</summary>
    public bool IsPlan => Type is PlanType or PlanChangeType;

    public bool IsWholePlan => Type == PlanType;

    /// <summary>Such as <c>north.plan</c>, <c>north.route</c> or <c>north.rejected</c>.</summary>
    public string RoutingKey => $"{Fleet}.{Topic}";

    private string Topic => Type == "event.rejected" ? "rejected" : Type.Split('.')[0];

    public static OutgoingMessage Of(FleetMessage message)
    {
        var version = (message as IPlanMessage)?.Version;
        var json = new Lazy<ReadOnlyMemory<byte>>(() => Write(message));
        return new OutgoingMessage(message.Type, message.Fleet, version, json) { Source = message };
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

    /// <summary>
    /// Through a stream: written in one piece, a large plan would leave megabytes of pooled buffers with every thread
    /// that ever wrote one.
    /// </summary>
    private static ReadOnlyMemory<byte> Write(FleetMessage message)
    {
        var stops = (message as Plan)?.Routes?.Sum(route => route.Stops.Length + 1) ?? 0;
        using var json = new MemoryStream(PlanBytesForAStop * stops);
        JsonSerializer.Serialize(json, message, message.GetType(), Contracts.Json.Options);
        return json.GetBuffer().AsMemory(0, (int)json.Length);
    }

    private static JsonElement ReadNextProperty(ref Utf8JsonReader reader) =>
        reader.Read() ? JsonElement.ParseValue(ref reader) : throw new JsonException("The message ends early.");
}
