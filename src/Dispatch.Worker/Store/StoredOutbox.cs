using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using Dispatch.Contracts.Plans;
using Dispatch.Live.Planning;
using Dispatch.Live.Storage;
using Dispatch.Worker.Messaging;
using StackExchange.Redis;

namespace Dispatch.Worker.Store;

/// <summary>
/// The outbox as a JSON list of messages. A driver's update would repeat a route of the plan that is stored with it,
/// so since format 2 the vehicle's id stands for it.
/// </summary>
internal static class StoredOutbox
{
    public static byte[] Write(List<OutgoingMessage> messages, bool isBesidePlan)
    {
        var json = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(json))
        {
            writer.WriteStartArray();
            foreach (var message in messages)
            {
                if (isBesidePlan && message.Source is RouteUpdated update)
                    writer.WriteStringValue(update.Vehicle);
                else
                    writer.WriteRawValue(message.Json.Span, skipInputValidation: true);
            }
            writer.WriteEndArray();
        }
        return StoredFormat.Wrap(json.WrittenSpan, StoredFormat.InPieces);
    }

    public static List<OutgoingMessage>? Read(RedisValue stored, Plan? plan)
    {
        if (stored.IsNull)
            return null;

        var routes = (plan?.Routes ?? []).ToLookup(route => route.Vehicle);
        return [.. stored.Read<JsonElement[]>().Select(ReadMessage)];

        OutgoingMessage ReadMessage(JsonElement entry)
        {
            if (entry.ValueKind != JsonValueKind.String)
                return OutgoingMessage.Read(JsonMarshal.GetRawUtf8Value(entry).ToArray());
            if (plan is null)
                throw new InvalidDataException("The stored outbox refers to a plan that is missing.");

            var vehicle = entry.GetString()!;
            return OutgoingMessage.Of(DriverFeed.UpdateFor(plan, vehicle, routes[vehicle]));
        }
    }
}
